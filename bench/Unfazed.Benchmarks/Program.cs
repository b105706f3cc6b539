using BenchmarkDotNet.Columns;
using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Diagnosers;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.NoEmit;
using Perfolizer.Horology;
using Unfazed.Benchmarks;

if (args is ["scale", .. var scaleCase])
{
    await Scale.RunAsync(scaleCase);
    return 0;
}

bool dry = args is ["dry"];
MixedProfiles.IsEnabled = !dry;

// With less than about two seconds of warm-up, the JIT is still recompiling while the clock runs.
var job = dry
    ? Job.Dry.WithToolchain(InProcessNoEmitToolchain.Instance)
    : Job.Default.WithWarmupCount(25).WithIterationCount(15).WithIterationTime(TimeInterval.FromMilliseconds(110));
var config = DefaultConfig.Instance.AddJob(job.AsDefault()).AddDiagnoser(MemoryDiagnoser.Default)
    .AddColumn(StatisticColumn.Median).WithArtifactsPath("artifacts/bench");

var summaries = BenchmarkSwitcher.FromAssembly(typeof(Group).Assembly).Run(dry || args is [] ? ["--filter", "*"] : args, config).ToList();
Chart.Write(summaries, "artifacts/bench/pipelines.svg");
return summaries.Count > 0
    && summaries.TrueForAll(summary => !summary.HasCriticalValidationErrors && summary.Reports.All(report => report.Success)) ? 0 : 1;
