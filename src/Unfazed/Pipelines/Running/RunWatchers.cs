namespace Unfazed;

/// <summary>Those who are told how a run ends: progress listeners, end handlers and telemetry.</summary>
internal sealed class RunWatchers
{
    private readonly PipelineRun _run;

    private RunWatchers(PipelineRun run)
    {
        _run = run;
        Telemetry = RunTelemetry.Start(run.Settings.Operation, () =>
        {
            var (settled, pending, _, isPaused) = run.Standing();
            return new(settled, pending, isPaused);
        });
    }

    /// <summary>Null if the run has no name and nobody listens.</summary>
    public RunTelemetry? Telemetry { get; }

    /// <summary>Null if there are none.</summary>
    public static RunWatchers? Of(PipelineRun run) =>
        run.Settings is { Progress: [], EndHandlers: [], Operation: null } && !Unfazed.Telemetry.HasRunListeners ? null : new(run);

    /// <summary>Makes the run's span current, if it has one.</summary>
    public IDisposable? EnterSpan() => Telemetry?.EnterSpan();

    public void Failed(Failure failure) => Telemetry?.Failed(failure.Exception, failure.Index);

    public void End(Report report)
    {
        foreach (var (listener, _) in _run.Settings.Progress)
        {
            _run.Attempt(listener, report);
        }

        foreach (var handler in _run.Settings.EndHandlers)
        {
            _run.Attempt(handler, report);
        }
    }

    /// <summary>Comes last, so that the span shows what has been attached to the exception that ends the run.</summary>
    public void EndTelemetry(Report report) =>
        Telemetry?.End(report.Succeeded, report.Failed, _run.Life.Verdict?.Exception, _run.Life.Verdict is { IsCancellation: true });
}
