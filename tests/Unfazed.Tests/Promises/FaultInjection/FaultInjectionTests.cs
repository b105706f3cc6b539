namespace Unfazed.Tests.FaultInjection;

/// <summary>
/// Promises 1 to 4 across parts. A seed fixes every choice; where work is concurrent, the schedule decides who gets which.
/// </summary>
public class FaultInjectionTests
{
    private static readonly int Cases = Setting("FAULT_CASES", 3000);
    private static readonly int FirstSeed = Setting("FAULT_SEED", 0);

    private readonly Findings _findings = new();
    private long _injected;
    private int _started;

    [Fact]
    public async Task Every_fault_is_accounted_for_and_everything_is_released_and_stopped()
    {
        TaskScheduler.UnobservedTaskException += NoteUnobserved;
        using var unsubscribe = Resource.Defer(() => TaskScheduler.UnobservedTaskException -= NoteUnobserved);

        // Cases share nothing, and more of them than processors get preempted at awkward points.
        await Task.WhenAll(Enumerable.Range(0, Environment.ProcessorCount + 1).Select(_ => Task.Run(RunCasesAsync)));

        GC.Collect();
        GC.WaitForPendingFinalizers();
        Assert.True(_findings.Count == 0, _findings.ToString());
        TestContext.Current.TestOutputHelper.WriteLine($"{Cases} cases, {_injected} faults injected");
        Assert.True(_injected > Cases, $"Only {_injected} faults were injected.");
    }

    private static int Setting(string name, int usual) => int.TryParse(Environment.GetEnvironmentVariable(name), out int set) ? set : usual;

    private async Task RunCasesAsync()
    {
        for (int number; !_findings.AreEnough && (number = Interlocked.Increment(ref _started)) <= Cases;)
        {
            int seed = FirstSeed + number - 1;
            try
            {
                await Task.Run(() => RunCaseAsync(seed)).WaitAsync(Throwing.Patience);
            }
            catch (TimeoutException)
            {
                // The case keeps its threads, and each further hang would cost the same wait.
                _findings.Add(seed, "Hangs", $"not finished after {Throwing.Patience}");
                return;
            }
        }
    }

    private async Task RunCaseAsync(int seed)
    {
        using var world = new World(seed, _findings);
        world.End(await Record.ExceptionAsync(new Jobs(world).RunCaseAsync));
        Interlocked.Add(ref _injected, world.Injected);
    }

    private void NoteUnobserved(object sender, UnobservedTaskExceptionEventArgs args)
    {
        if (args.Exception.FindCause<InjectedException>() is { } fault)
        {
            _findings.Add(fault.Seed, "Unobserved", fault.Message);
        }
    }
}
