namespace Unfazed;

/// <summary>Those who follow a run: progress listeners, end handlers and telemetry.</summary>
internal sealed class RunWatchers
{
    private static readonly TimeSpan ProgressInterval = TimeSpan.FromMilliseconds(250);

    private readonly PipelineRun _run;
    private readonly long[] _lastProgress;
    private readonly RunTelemetry? _telemetry;

    private RunWatchers(PipelineRun run)
    {
        _run = run;
        _lastProgress = Array.ConvertAll(run.Settings.Progress, static progress => progress.Clock.GetTimestamp());
        _telemetry = RunTelemetry.Start(run.Settings.Operation, () => run.Ledger.Count().Settled);
    }

    /// <summary>Null if there are none.</summary>
    public static RunWatchers? Of(PipelineRun run) =>
        run.Settings is { Progress: [], EndHandlers: [], Operation: null } && !Telemetry.HasRunListeners ? null : new(run);

    /// <summary>Makes the run's span current, if it has one.</summary>
    public IDisposable? EnterSpan() => _telemetry?.EnterSpan();

    /// <summary>Polled between items, so that no timer outlives the run and no listener overlaps a handler.</summary>
    public void ReportProgressIfDue()
    {
        for (int i = 0; i < _lastProgress.Length; i++)
        {
            var (listener, clock) = _run.Settings.Progress[i];
            if (clock.GetElapsedTime(_lastProgress[i]) >= ProgressInterval)
            {
                listener(_run.Report(SuppressedList.Capacity));
                _lastProgress[i] = clock.GetTimestamp();
            }
        }
    }

    public void Failed(Failure failure) => _telemetry?.Failed(failure.Exception, failure.Index);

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
        _telemetry?.End(report.Succeeded, report.Failed, _run.Ending, cancelled: _run.Ending is { } ending && _run.IsCancellation(ending));
}
