namespace Unfazed.Tests.FaultInjection;

/// <summary>The records of whatever stands behind one stage, source or handler. Used under the books' lock.</summary>
internal sealed class ServiceLog(World world, Script script, HastyClock clock, Downtime downtime, int concurrency = 1)
{
    // The first wait is 200 ms, of which jitter may take half.
    private static readonly TimeSpan ShortestPause = TimeSpan.FromMilliseconds(100);

    private readonly List<TimeSpan> _starts = [];
    private int _firstToMeetOutage = int.MaxValue;

    public int Running { get; set; }

    public bool HasMetOutage { get; set; }

    /// <summary>The number of the latest call that has taken a value or judged one in bulk; -1 if none has.</summary>
    public int LastSuccess { get; set; } = -1;

    /// <summary>For each key, the furthest value that has been sent.</summary>
    public Dictionary<int, (long Order, int FirstCall)> Furthest { get; } = [];

    /// <summary>Returns the call's number.</summary>
    public int Start(int? rate = null)
    {
        int call = _starts.Count;
        _starts.Add(clock.Now);

        // The calls in flight may have been let through at any time before they are seen here.
        if (call - rate - concurrency is >= 0 and int earlier)
        {
            world.Expect(_starts[call] - _starts[earlier] >= Stage.RatePeriod, "A throttle let too many through", call);
        }

        return call;
    }

    /// <summary>Null if the service is up for that call.</summary>
    /// <param name="call">Its number.</param>
    /// <param name="mustWait">False for a handler or a save in a run that is ending, which gets one try at once.</param>
    public InjectedException OutageOf(int call, bool mustWait = true)
    {
        if (mustWait && script.GiveUpAfter is null && downtime.CoversFirst(call))
        {
            // A call that timed out has told the run of no outage, so the pause counts from the first that has.
            _firstToMeetOutage = Math.Min(_firstToMeetOutage, call);
            int probes = call - _firstToMeetOutage + 1 - concurrency;
            var least = probes * (script.AsksForDelay ? Script.AskedDelay : ShortestPause);
            world.Expect(_starts[call] - _starts[_firstToMeetOutage] >= least, "An outage met too many calls", call);
        }

        HasMetOutage |= downtime.Covers(call);
        return downtime.Covers(call) ? new(Faults.Outage, world.Seed) : null;
    }
}
