using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Diagnosers;
using BenchmarkDotNet.Engines;
using BenchmarkDotNet.Exporters;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Loggers;
using BenchmarkDotNet.Reports;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;

namespace Unfazed.Benchmarks;

/// <summary>Has BenchmarkDotNet run a group briefly in this process, and keeps its engines so that they can take turns.</summary>
public sealed class Engines : IEngineFactory
{
    private readonly Dictionary<string, IEngine> _byName = [];

    public static List<(BenchmarkReport Report, IEngine Engine)> Start(Type group, int invocations)
    {
        var (engines, log) = (new Engines(), new AccumulationLogger());
        var job = Job.Dry.WithInvocationCount(invocations).WithGcForce(false)
            .WithToolchain(InProcessEmitToolchain.Instance).WithEngineFactory(engines);
        var config = ManualConfig.CreateEmpty().AddJob(job).AddLogger(log).AddDiagnoser(MemoryDiagnoser.Default)
            .WithOptions(ConfigOptions.DisableLogFile).WithArtifactsPath(Suite.Folder);
        var reports = BenchmarkRunner.Run(group, config).Reports;
        return reports is not [] && reports.All(report => report.Success)
            ? [.. reports.Select(report => (report, engines._byName[FullNameProvider.GetBenchmarkName(report.BenchmarkCase)]))]
            : throw new InvalidOperationException($"{group.Name} failed:{Environment.NewLine}{log.GetLog()}");
    }

    public IEngine CreateReadyToRun(EngineParameters engineParameters) =>
        _byName[engineParameters.BenchmarkName] = new EngineFactory().CreateReadyToRun(engineParameters);
}
