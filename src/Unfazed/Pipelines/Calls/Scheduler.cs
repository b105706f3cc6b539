namespace Unfazed;

/// <summary>
/// Holds the waiting calls of a concurrent stage, and says which may start now. It has no threads, and is not thread-safe. Its owner
/// calls <see cref="Review"/> after each beat of the run's pulse.
/// </summary>
internal sealed class Scheduler(PipelineRun run, CallRules? rules) : IDisposable
{
    private readonly PriorityQueue<Call, long> _untried = new();
    private readonly Queue<Call> _repeats = [];
    private readonly List<Call> _resting = [];
    private readonly HashSet<Call> _blocked = [];
    private readonly Queue<Call> _needingNoAttempt = [];

    // One for each clock, since a retry may have its own.
    private readonly Dictionary<TimeProvider, (ITimer Timer, Countdown Due)> _alarms = [];
    private bool _awaitsPermit;

    public bool HasUntried => _untried.Count > 0;

    /// <summary>Whether it is worth a worker's while to ask for <see cref="Next"/>.</summary>
    public bool MayHaveNext => _needingNoAttempt.Count > 0 || (!_awaitsPermit && (HasUntried || _repeats.Count > 0));

    // A call that waits for a key might wait for an item that the run has left unsettled.
    private bool AbandonsBlocked => run.IsStopping || run.Outage is { HasLeftItems: true };

    public void Add(Call call)
    {
        if (call.Blockers > 0 && !AbandonsBlocked)
        {
            _blocked.Add(call);
        }
        else if (call.Blockers > 0 || !call.IsDue)
        {
            _needingNoAttempt.Enqueue(call);
        }
        else if (call.Attempts is not { } attempts)
        {
            _untried.Enqueue(call, call.Order);
        }
        else if (attempts.Rest.Left is { Ticks: > 0 } left && !rules!.Abandons(attempts))
        {
            _resting.Add(call);
            SetAlarm(left, attempts.Rest.Clock);
        }
        else
        {
            _repeats.Enqueue(call);
        }
    }

    public void Unblock(Call call)
    {
        if (_blocked.Remove(call))
        {
            Add(call);
        }
    }

    /// <summary>Takes the call to start, with its permit, or one to abandon.</summary>
    public Turn Next(out Call? call)
    {
        if (_needingNoAttempt.TryDequeue(out call))
        {
            return Turn.Abandon;
        }

        bool isUntried = HasUntried && (_repeats.Count == 0 || rules!.IsDown);
        if (!(isUntried ? _untried.TryPeek(out call, out _) : _repeats.TryPeek(out call)))
        {
            return Turn.Wait;
        }

        bool abandons = rules?.Abandons(call!.Attempts) ?? run.IsStopping;
        var wait = abandons || rules is null ? TimeSpan.Zero : rules.TryStart(call!.Permit);
        _awaitsPermit = wait != TimeSpan.Zero;
        if (_awaitsPermit)
        {
            SetAlarm(wait, run.Settings.Clock);
            return Turn.Wait;
        }

        call = isUntried ? _untried.Dequeue() : _repeats.Dequeue();
        return abandons ? Turn.Abandon : Turn.Start;
    }

    /// <summary>Looks again at whatever waits for time to pass, or for the run to change.</summary>
    public void Review()
    {
        Dispose();
        _awaitsPermit = false;
        Call[] waiting = AbandonsBlocked ? [.. _resting, .. _blocked] : [.. _resting];
        _resting.Clear();
        foreach (var call in waiting)
        {
            _blocked.Remove(call);
            Add(call);
        }
    }

    public void Dispose()
    {
        foreach (var (timer, _) in _alarms.Values)
        {
            timer.Dispose();
        }

        _alarms.Clear();
    }

    private void SetAlarm(TimeSpan wait, TimeProvider clock)
    {
        if ((_alarms.TryGetValue(clock, out var alarm) && alarm.Due.Left <= wait) || wait == Timeout.InfiniteTimeSpan)
        {
            return;
        }

        alarm.Timer?.Dispose();
        _alarms[clock] = (run.Pulse.BeatAfter(wait, clock), new(clock, wait));
    }
}
