using BenchmarkDotNet.Engines;
using BenchmarkDotNet.Reports;

namespace Unfazed.Benchmarks;

/// <summary>What one call of a benchmark took in one round, and what a call of an empty method took just after.</summary>
internal sealed record Sample(double Nanoseconds, double Overhead);

/// <summary>One benchmark in one process, with a sample for each round. The case is its parameters.</summary>
internal sealed record Timing(string Case, string Name, bool IsBaseline, Sample[] Rounds, long Bytes);

/// <summary>
/// Times a group in rounds, each with one short iteration of every benchmark. A shared machine changes speed from one second to the
/// next, so only times taken close together can be compared.
/// </summary>
internal static class Launch
{
    private const int Rounds = 100;

    public static List<Timing> Measure(Type group)
    {
        MixedProfiles.Run();
        var engines = Engines.Start(group, invocations: 1).ConvertAll(started => started.Engine);
        double iterationNanoseconds = group.IsSubclassOf(typeof(ConcurrentGroup)) ? 50e6 : 3e6;
        long[] calls = [.. engines.Select(_ => 1L)];
        Jit.Settle(() => calls = [.. engines.Zip(calls, Recalibrate)]);

        Sample[][] rounds = [.. Enumerable.Range(0, Rounds).Select(_ => engines.Zip(calls, Take).ToArray())];

        // Measured last, since optimized code may allocate less, and several times, since the count includes other threads.
        var counted = Enumerable.Range(0, 3).Select(_ => Engines.Start(group, invocations: 16)).ToList();
        return [.. engines.Select((_, i) =>
            counted.Select(runs => Describe(runs[i].Report, [.. rounds.Select(round => round[i])])).MinBy(timing => timing.Bytes)!)];

        long Recalibrate(IEngine engine, long count) =>
            (long)Math.Ceiling(iterationNanoseconds / Math.Max(1, Time(engine, IterationMode.Workload, count)));
    }

    /// <summary>Runs each benchmark briefly, to show that it works.</summary>
    public static List<Timing> Try(Type group) =>
        Engines.Start(group, invocations: 1).ConvertAll(started => Describe(started.Report, [Take(started.Engine, 1)]));

    private static Sample Take(IEngine engine, long calls) =>
        new(Time(engine, IterationMode.Workload, calls), Time(engine, IterationMode.Overhead, calls));

    private static double Time(IEngine engine, IterationMode mode, long calls) =>
        engine.RunIteration(new(mode, IterationStage.Actual, index: 1, calls, unrollFactor: 1)).Nanoseconds / calls;

    private static Timing Describe(BenchmarkReport report, Sample[] rounds)
    {
        var run = report.BenchmarkCase;
        long bytes = report.GcStats.GetBytesAllocatedPerOperation(run)!.Value;
        return new(run.Parameters.PrintInfo, run.Descriptor.WorkloadMethod.Name, run.Descriptor.Baseline, rounds, bytes);
    }
}
