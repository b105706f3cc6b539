namespace Unfazed;

internal enum RunState
{
    Running,

    /// <summary>It reads no more, and finishes what it has read.</summary>
    Draining,

    /// <summary>It is cancelling its work in flight, because the terminal wants no more.</summary>
    StoppingEarly,

    /// <summary>It is cancelling its work in flight, and will throw <see cref="RunLife.Cause"/>.</summary>
    StoppingForFailure,

    /// <summary>The caller has cancelled.</summary>
    StoppingForCaller,

    Ended,
}

/// <summary>Where a run stands. It only moves forward, and the first reason to stop is the one that counts.</summary>
internal struct RunLife
{
    private int _state;

    public RunState State => (RunState)Volatile.Read(ref _state);

    /// <summary>The failure that stopped the work at once, before its turn had come.</summary>
    public Fault? Cause { get; private set; }

    /// <summary>The exception that the caller will get. Only the terminal's thread sets it.</summary>
    public Exception? Ending { get; set; }

    public bool IsCutShort => Ending is not null || State is RunState.StoppingForFailure or RunState.StoppingForCaller;

    public void Drain() => Interlocked.CompareExchange(ref _state, (int)RunState.Draining, (int)RunState.Running);

    public void Stop(RunState reason, Fault? cause = null)
    {
        Drain();
        if (Interlocked.CompareExchange(ref _state, (int)reason, (int)RunState.Draining) == (int)RunState.Draining)
        {
            Cause = cause;
        }
    }

    public void End() => _state = (int)RunState.Ended;
}
