namespace Unfazed;

/// <summary>Something that a run does at most once in an interval, and soon after it has news.</summary>
internal abstract class TimedJob(TimeProvider clock, TimeSpan interval)
{
    private TimedWork? _work;
    private ITimer? _timer;
    private long _lastRun;
    private volatile bool _hasTicked;
    private bool _isRunning;

    public TimeProvider Clock => clock;

    /// <summary>Whether it may run while the source of a sequential run waits.</summary>
    public abstract bool MayOverlapSource { get; }

    /// <summary>Whether there is a change to tell.</summary>
    protected abstract bool HasNews { get; }

    /// <summary>Whether it runs between items even with no news.</summary>
    protected virtual bool RunsAfterAnyStep => false;

    public void Start(TimedWork work)
    {
        _work = work;
        _lastRun = clock.GetTimestamp();
        if (interval > TimeSpan.Zero)
        {
            // Weak, so that a run whose enumerator is never disposed can be collected.
            _timer = Timers.Every(clock, interval, this, static job =>
            {
                job._hasTicked = true;
                job._work!.Tick();
            });
        }
    }

    /// <param name="isAfterStep">Then the clock is asked too, since a timer needs a pool thread and may be late.</param>
    public bool IsDue(bool isAfterStep) => !_isRunning
        && (_hasTicked || _timer is null || (isAfterStep && clock.GetElapsedTime(_lastRun) >= interval))
        && ((isAfterStep && RunsAfterAnyStep) || HasNews);

    public async ValueTask RunAsync()
    {
        _isRunning = true;
        try
        {
            await WorkAsync().ConfigureAwait(false);
        }
        finally
        {
            _isRunning = false;
        }
    }

    public void Stop() => _timer?.Dispose();

    /// <summary>Called once nothing runs any more, however the run ends.</summary>
    public virtual ValueTask FinishAsync() => default;

    protected abstract ValueTask WorkAsync();

    /// <summary>Begins the next interval. Call it before what others can see, which a fake clock's owner waits for.</summary>
    protected void Restart()
    {
        _lastRun = clock.GetTimestamp();
        _timer?.Change(Timers.Waitable(clock, interval), Timers.Waitable(clock, interval));
        _hasTicked = false;
    }
}

/// <summary><c>WithProgress</c>.</summary>
internal sealed class ProgressJob(PipelineRun run, Action<Report> listener, TimeProvider clock)
    : TimedJob(clock, TimeSpan.FromMilliseconds(250))
{
    private (long, long, long, bool) _shown;

    public override bool MayOverlapSource => run.Settings.OverlapsSource;

    protected override bool HasNews => run.Standing() != _shown;

    protected override bool RunsAfterAnyStep => true;

    protected override ValueTask WorkAsync()
    {
        _shown = run.Standing();
        Restart();
        listener(run.Report(SuppressedList.Capacity));
        return default;
    }
}
