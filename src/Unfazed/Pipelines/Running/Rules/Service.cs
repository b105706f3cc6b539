namespace Unfazed;

/// <summary>
/// Whatever stands behind one stage's calls, as far as outages go. Each stage has its own, since a row that parses says nothing about
/// the database. Thread-safe.
/// </summary>
/// <remarks>
/// A call that fails again after a later call has succeeded is a <i>suspect</i>: the fault may be its item's. It waits by itself and
/// pauses nobody. Before and after go by <see cref="_failures"/> and not by the clock, which may stand still.
/// </remarks>
internal sealed class Service(PipelineRun run, Outage outage, bool probesAlone)
{
    // After a pause, two calls may start, and each success lets two more. That doubles them until this many starts are to spare.
    private const int FirstStarts = 2;
    private const int PlentyOfStarts = 64;

    private readonly TimeProvider _clock = run.Settings.Clock;
    private long _failures;
    private long _failuresAtPause;
    private long _failuresBeforeLastSuccess;
    private long? _troubledSince;
    private int _failedProbes;
    private Countdown _nextProbe;
    private int? _startsLeft;
    private volatile bool _isDown;

    public enum Ruling
    {
        Wait,
        ToPolicy,
        GiveUp,
    }

    public bool IsDown => _isDown;

    /// <summary>Under the gate. Zero if a call may start, and infinite until another has ended.</summary>
    public TimeSpan TimeToStart() => !_isDown ? (_startsLeft == 0 ? Timeout.InfiniteTimeSpan : TimeSpan.Zero)
        : probesAlone && outage.IsProbing ? Timeout.InfiniteTimeSpan
        : _nextProbe.Left;

    /// <summary>Under the gate.</summary>
    public void Start(Permit permit)
    {
        permit.FailuresBefore = _failures;
        permit.Role = _isDown ? PermitRole.Probe : _startsLeft is null ? PermitRole.Plain : PermitRole.Recovery;
        outage.IsProbing |= _isDown && probesAlone;
        _startsLeft--;
    }

    /// <summary>The call was answered, with a success or with a failure that is no outage.</summary>
    public void NoteAnswer(Permit permit, bool isSuccess)
    {
        TimeSpan? pause = null;
        lock (outage.Gate)
        {
            if (isSuccess)
            {
                _failuresBeforeLastSuccess = Math.Max(_failuresBeforeLastSuccess, permit.FailuresBefore);
                _startsLeft += permit.Role == PermitRole.Recovery ? 1 : 0;
            }

            if (permit.Role == PermitRole.Probe && _isDown)
            {
                _isDown = false;
                _troubledSince = null;
                _startsLeft = FirstStarts;
                pause = outage.RemoveServiceDown(_clock.GetTimestamp());
            }

            Release(permit);
        }

        if (pause is { } length)
        {
            outage.LogEnd(length);
        }
    }

    /// <summary>The call came to no answer, or was not made.</summary>
    public void NoteNoAnswer(Permit permit)
    {
        lock (outage.Gate)
        {
            Release(permit);
        }
    }

    /// <param name="permit">The call's.</param>
    /// <param name="attempts">Its history.</param>
    /// <param name="cause">What it failed with.</param>
    /// <param name="asked">The wait that the service has asked for.</param>
    public Ruling NoteOutage(Permit permit, Attempts attempts, Exception cause, TimeSpan? asked)
    {
        Ruling ruling;
        bool beginsPause = false;
        lock (outage.Gate)
        {
            long now = _clock.GetTimestamp();
            _failures++;
            attempts.FirstOutage ??= _failures;
            if (permit.WasAnsweredInPart || _failuresBeforeLastSuccess >= attempts.FirstOutage)
            {
                attempts.SuspectSince ??= now;
            }

            bool isStale = permit.Role != PermitRole.Probe && permit.FailuresBefore < _failuresAtPause;
            if (!_isDown && (asked is not null || (attempts.SuspectSince is null && !isStale)))
            {
                _isDown = true;
                _failuresAtPause = _failures;
                _failedProbes = 0;
                _startsLeft = null;
                _nextProbe = default;
                beginsPause = outage.AddServiceDown(now);
            }

            if (_isDown && attempts.SuspectSince is null)
            {
                _troubledSince ??= now;
            }

            ruling = Rule(permit, attempts, asked, now);
            Release(permit);
        }

        if (beginsPause)
        {
            outage.LogBeginning(cause);
        }

        return ruling;
    }

    private Ruling Rule(Permit permit, Attempts attempts, TimeSpan? asked, long now)
    {
        // While calls that are no suspects fail too, the service is to blame.
        var patience = outage.Settings.GiveUpAfter - _clock.GetElapsedTime(_troubledSince ?? attempts.SuspectSince ?? now, now);
        if (_isDown)
        {
            bool beginsWait = permit.Role == PermitRole.Probe || _failedProbes == 0;
            _failedProbes += beginsWait ? 1 : 0;
            var wait = asked ?? (beginsWait ? Shorter(OutageSettings.WaitAfter(_failedProbes), patience) : TimeSpan.Zero);
            _nextProbe = wait > _nextProbe.Left ? new(_clock, wait) : _nextProbe;
        }

        if (patience <= TimeSpan.Zero || asked > patience)
        {
            return _troubledSince is null ? Ruling.ToPolicy : Ruling.GiveUp;
        }

        if (attempts.SuspectSince is not null)
        {
            attempts.Rest = new(_clock, Shorter(OutageSettings.WaitAfter(++attempts.WaitsAsSuspect), patience));
        }

        return Ruling.Wait;
    }

    private static TimeSpan Shorter(TimeSpan first, TimeSpan second) => first < second ? first : second;

    private void Release(Permit permit)
    {
        if (permit.Role == PermitRole.Plain)
        {
            return;
        }

        if (permit.Role == PermitRole.Probe && probesAlone)
        {
            outage.IsProbing = false;
        }

        _startsLeft += permit.Role == PermitRole.Recovery ? 1 : 0;
        _startsLeft = _startsLeft >= PlentyOfStarts ? null : _startsLeft;
        permit.Role = PermitRole.Plain;
        run.Pulse.Beat();
    }
}
