namespace Unfazed;

/// <summary>A time that is running out. <c>default</c> is over.</summary>
internal readonly struct Countdown(TimeProvider clock, TimeSpan length)
{
    private readonly long _since = clock.GetTimestamp();

    public TimeProvider Clock => clock;

    public TimeSpan Left => length > TimeSpan.Zero && length - clock.GetElapsedTime(_since) is { Ticks: > 0 } left ? left : TimeSpan.Zero;
}

internal enum PermitRole
{
    Plain,
    Probe,

    /// <summary>One of the few calls that may start just after a pause.</summary>
    Recovery,
}

/// <summary>What the rules knew when they let a call start. Reused for call after call.</summary>
internal sealed class Permit
{
    public PermitRole Role { get; set; }

    /// <summary>How many outages the stage had met.</summary>
    public long FailuresBefore { get; set; }

    /// <summary>By the retry's clock.</summary>
    public long StartedAt { get; set; }

    /// <summary>Whether a bulk call took or refused some of its items.</summary>
    public bool WasAnsweredInPart { get; set; }
}

/// <summary>The history of a call that has failed and may be made again.</summary>
internal sealed class Attempts
{
    private readonly List<Exception> _retried = [];
    private long _notKept;
    private int _inherited;

    /// <summary>Those that count towards <see cref="Retry.MaxAttempts"/>, as an outage does not.</summary>
    public int Count { get; private set; }

    /// <summary>When the first of those began, by the retry's clock.</summary>
    public long FirstStart { get; private set; }

    public StoredException LastError { get; private set; }

    /// <summary>Whether the last failure was an outage, and not one for the retry.</summary>
    public bool AwaitsService { get; private set; }

    /// <summary>The wait before the next attempt, besides what holds for the whole stage.</summary>
    public Countdown Rest { get; set; }

    /// <summary>How many outages the stage had met with this call's first.</summary>
    public long? FirstOutage { get; set; }

    public long? SuspectSince { get; set; }

    public int WaitsAsSuspect { get; set; }

    /// <summary>What has been got past: each retried failure, and the latest outage.</summary>
    public IEnumerable<Exception> Failures => AwaitsService ? _retried.Append(LastError.Exception!) : _retried;

    /// <summary>The history of a bulk call that sends again the items with these histories.</summary>
    public static Attempts Joining(List<Attempts> items)
    {
        var furthest = items.MaxBy(item => item.Count)!;
        return new()
        {
            Count = furthest.Count,
            _inherited = furthest.Count,
            FirstStart = furthest.FirstStart,
            Rest = items.MaxBy(item => item.Rest.Left)!.Rest,
            HasItemInOutage = items.Exists(item => item.AwaitsService),
            HasSuspectItem = items.Exists(item => item.IsSuspect),
        };
    }

    /// <summary>Whether a drain must leave the call, since it waits for an outage to end.</summary>
    public bool IsInOutage => AwaitsService || HasItemInOutage;

    public bool IsSuspect => SuspectSince is not null || HasSuspectItem;

    private bool HasItemInOutage { get; init; }

    private bool HasSuspectItem { get; init; }

    public void AddOutage(StoredException error)
    {
        LastError = error;
        AwaitsService = true;
        Rest = default;
    }

    public void AddRetried(StoredException error, long startedAt)
    {
        FirstStart = Count++ == 0 ? startedAt : FirstStart;
        LastError = error;
        AwaitsService = false;
        Keep(error.Exception!);
    }

    /// <summary>For an item of a bulk call: adds the attempts in which the whole call failed.</summary>
    public void Include(Attempts whole)
    {
        FirstStart = Count == 0 ? whole.FirstStart : FirstStart;
        Count += whole.Count - whole._inherited;
        whole._retried.ForEach(Keep);
    }

    public void AttachTo(Exception last) => SuppressedList.Attach(last, _retried, _notKept);

    private void Keep(Exception failure)
    {
        if (_retried.Count < SuppressedList.Capacity)
        {
            _retried.Add(failure);
        }
        else
        {
            _notKept++;
        }
    }
}
