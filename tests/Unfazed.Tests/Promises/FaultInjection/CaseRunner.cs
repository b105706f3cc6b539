namespace Unfazed.Tests.FaultInjection;

/// <summary>Runs seeded cases. A seed fixes every choice; where work is concurrent, the schedule decides who gets which.</summary>
internal sealed class CaseRunner(int cases, Func<World, Task> runCase)
{
    private static readonly int FirstSeed = Setting("FAULT_SEED", 0);

    private readonly Findings _findings = new();
    private long _injected;
    private int _started;

    public static int Cases { get; } = Setting("FAULT_CASES", 3000);

    /// <summary>For cases that cost more: one for every <paramref name="count"/> of the usual ones, rounded up.</summary>
    public static int Share(int count) => (Cases + count - 1) / count;

    /// <summary>Fails the test if any case has broken a promise.</summary>
    public async Task RunAsync()
    {
        TaskScheduler.UnobservedTaskException += NoteUnobserved;
        using var unsubscribe = Resource.Defer(() => TaskScheduler.UnobservedTaskException -= NoteUnobserved);

        // Cases share nothing, and more of them than processors get preempted at awkward points.
        await Task.WhenAll(Enumerable.Range(0, Environment.ProcessorCount + 1).Select(_ => Task.Run(RunCasesAsync)));

        GC.Collect();
        GC.WaitForPendingFinalizers();
        Assert.True(_findings.Count == 0, _findings.ToString());
        TestContext.Current.TestOutputHelper.WriteLine($"{cases} cases, {_injected} faults injected");
        Assert.True(_injected > cases || cases < 100, $"Only {_injected} faults were injected.");
    }

    private static int Setting(string name, int usual) => int.TryParse(Environment.GetEnvironmentVariable(name), out int set) ? set : usual;

    private async Task RunCasesAsync()
    {
        for (int number; !_findings.AreEnough && (number = Interlocked.Increment(ref _started)) <= cases;)
        {
            using var world = new World(FirstSeed + number - 1, _findings);
            try
            {
                await Task.Run(() => RunCaseAsync(world)).WaitAsync(Throwing.Patience);
            }
            catch (TimeoutException)
            {
                // The case keeps its threads, and each further hang would cost the same wait.
                world.Expect(false, "Hangs", $"not finished after {Throwing.Patience}");
                return;
            }
        }
    }

    private async Task RunCaseAsync(World world)
    {
        world.End(await Record.ExceptionAsync(() => runCase(world)));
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
