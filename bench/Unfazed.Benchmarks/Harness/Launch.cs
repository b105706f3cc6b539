using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Diagnosers;
using BenchmarkDotNet.Engines;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Loggers;
using BenchmarkDotNet.Reports;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;
using Perfolizer.Horology;
using Perfolizer.Mathematics.OutlierDetection;

namespace Unfazed.Benchmarks;

/// <summary>What one benchmark cost in one process. The case is its parameters.</summary>
internal sealed record Timing(string Case, string Name, bool IsBaseline, double Nanoseconds, long Bytes);

/// <summary>
/// Times one group in this process, in short rounds that take turns. A shared machine slows down in bursts, and a benchmark that
/// was timed in one stretch may have met nothing else.
/// </summary>
internal static class Launch
{
    private const int Rounds = 6;

    private static readonly Job Round = Job.Default.WithWarmupCount(1).WithIterationCount(6)
        .WithIterationTime(TimeInterval.FromMilliseconds(10)).WithUnrollFactor(1).WithMinInvokeCount(1)
        .WithOutlierMode(OutlierMode.DontRemove);

    public static List<Timing> Measure(Type group)
    {
        MixedProfiles.Run();
        Run(group, Round.WithIterationCount(60));
        return Summarize(group, [.. Enumerable.Range(0, Rounds).SelectMany(_ => Run(group, Round))]);
    }

    /// <summary>Calls each benchmark once, to show that it works.</summary>
    public static List<Timing> Try(Type group) => Summarize(group, Run(group, Job.Dry));

    private static List<BenchmarkReport> Run(Type group, Job job)
    {
        var log = new AccumulationLogger();
        var config = ManualConfig.CreateEmpty().AddJob(job.WithToolchain(InProcessEmitToolchain.Instance)).AddLogger(log)
            .AddDiagnoser(MemoryDiagnoser.Default).WithOptions(ConfigOptions.DisableLogFile).WithArtifactsPath(Suite.Folder);
        var summary = BenchmarkRunner.Run(group, config);
        return summary.Reports is not [] && summary.Reports.All(report => report.Success)
            ? [.. summary.Reports]
            : throw new InvalidOperationException($"{group.Name} failed:{Environment.NewLine}{log.GetLog()}");
    }

    private static List<Timing> Summarize(Type group, List<BenchmarkReport> reports)
    {
        // Interference only adds time, so on one thread the best iteration is the truest.
        Func<IEnumerable<double>, double> typical = group.IsSubclassOf(typeof(ConcurrentGroup)) ? Statistics.Median : Enumerable.Min;
        return
        [
            .. from report in reports
               let run = report.BenchmarkCase
               group report by (Case: run.Parameters.PrintInfo, run.Descriptor.WorkloadMethod.Name, run.Descriptor.Baseline) into rounds
               select new Timing(
                   rounds.Key.Case,
                   rounds.Key.Name,
                   rounds.Key.Baseline,
                   typical(Times(rounds, IterationMode.Workload)) - Times(rounds, IterationMode.Overhead).DefaultIfEmpty().Min(),
                   rounds.Min(round => round.GcStats.GetBytesAllocatedPerOperation(round.BenchmarkCase))!.Value),
        ];
    }

    private static IEnumerable<double> Times(IEnumerable<BenchmarkReport> rounds, IterationMode mode) =>
        rounds.SelectMany(round => round.AllMeasurements).Where(iteration => iteration.Is(mode, IterationStage.Actual))
            .Select(iteration => iteration.Nanoseconds / iteration.Operations);
}
