namespace Unfazed;

/// <summary>A run's pause. The run is paused while any of its <see cref="Service"/>s is down, and they take turns to probe.</summary>
internal sealed class Outage(PipelineRun run, OutageSettings settings)
{
    private int _servicesDown;
    private long _pausedAt;
    private volatile bool _hasLeftItems;

    /// <summary>Guards this and every service. No user code runs inside it.</summary>
    public Lock Gate { get; } = new();

    public OutageSettings Settings => settings;

    public bool IsPaused => Volatile.Read(ref _servicesDown) > 0;

    public bool IsProbing { get; set; }

    /// <summary>Whether a drain has left an item unsettled, so that those which wait for its key can never start.</summary>
    public bool HasLeftItems => _hasLeftItems;

    /// <summary>Null if the user's predicate threw.</summary>
    public bool? Matches(Exception exception) =>
        Interruption.Is(exception, run.Tokens.Deciding(exception)) ? false : ExceptionFilter.Ask(settings.When, exception);

    public void NoteLeftItem()
    {
        if (!_hasLeftItems)
        {
            _hasLeftItems = true;
            run.Pulse.Beat();
        }
    }

    /// <summary>Under the gate. True if the pause begins with this.</summary>
    public bool AddServiceDown(long now)
    {
        _pausedAt = _servicesDown == 0 ? now : _pausedAt;
        return ++_servicesDown == 1;
    }

    /// <summary>Under the gate. The length of the pause, if it ends with this.</summary>
    public TimeSpan? RemoveServiceDown(long now) => --_servicesDown == 0 ? run.Settings.Clock.GetElapsedTime(_pausedAt, now) : null;

    public void LogBeginning(Exception cause) => Log(log => log.WritePaused(cause, run.Settings.Operation));

    public void LogEnd(TimeSpan length) => Log(log => log.WritePauseEnded(length, run.Settings.Operation, hasResumed: true));

    /// <summary>For the end of the run.</summary>
    public void Close()
    {
        if (IsPaused && run.Policy.Rule.Logger is { } logger)
        {
            var length = run.Settings.Clock.GetElapsedTime(_pausedAt);
            run.Attempt(log => log.WritePauseEnded(length, run.Settings.Operation, hasResumed: false), logger);
        }

        _servicesDown = 0;
    }

    private void Log(Action<FailureLogger> write)
    {
        try
        {
            if (run.Policy.Rule.Logger is { } logger)
            {
                write(logger);
            }
        }
        catch (Exception e)
        {
            run.StopFor(e);
        }
    }
}
