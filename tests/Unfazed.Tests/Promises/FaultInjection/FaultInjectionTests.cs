using System.Collections.Concurrent;

namespace Unfazed.Tests.FaultInjection;

/// <summary>
/// Promises 1 to 4 across parts. A seed fixes every choice; where work is concurrent, the schedule decides who gets which.
/// </summary>
public class FaultInjectionTests
{
    private static readonly int Cases = int.TryParse(Environment.GetEnvironmentVariable("FAULT_CASES"), out int cases) ? cases : 3000;

    [Fact]
    public async Task Every_fault_is_accounted_for_and_everything_is_released_and_stopped()
    {
        ConcurrentQueue<string> broken = [];
        long injected = 0;
        void Unobserved(object sender, UnobservedTaskExceptionEventArgs args)
        {
            if (args.Exception.FindCause<InjectedException>() is { } fault)
            {
                broken.Enqueue($"Unobserved: {fault.Message}");
            }
        }

        TaskScheduler.UnobservedTaskException += Unobserved;
        using var unsubscribe = Resource.Defer(() => TaskScheduler.UnobservedTaskException -= Unobserved);
        (World World, int Calls, int Seed) previous = default;
        for (int seed = 0; seed < Cases && broken.Count < 10; seed++)
        {
            using var world = new World(seed);
            var run = Task.Run(
                () => Record.ExceptionAsync(() => new Jobs(world).RunAsync(depth: 2 + (seed % 7 / 3), world.Token)).AsTask());
            var thrown = await run.WaitAsync(Throwing.Patience);

            var late = previous.World?.Calls > previous.Calls
                ? [$"Seed {previous.Seed} ran user code after it had ended."] : Array.Empty<string>();
            previous = (world, world.Calls, seed);
            injected += world.Injected;
            foreach (string problem in world.BrokenPromises(thrown).Select(problem => $"Seed {seed}: {problem}").Concat(late))
            {
                broken.Enqueue(problem);
            }
        }

        GC.Collect();
        GC.WaitForPendingFinalizers();
        Assert.True(broken.IsEmpty, string.Join('\n', broken));
        TestContext.Current.TestOutputHelper.WriteLine($"{Cases} cases, {injected} faults injected");
        Assert.True(injected > Cases, $"Only {injected} faults were injected.");
    }
}
