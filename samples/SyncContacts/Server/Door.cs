namespace SyncContacts;

/// <summary>Decides whether a call gets in, and records it. The limit counts the requests in each second of the clock.</summary>
internal sealed class Door(Conditions conditions, Records records)
{
    private readonly Lock _gate = new();
    private DateTimeOffset? _outageBegan;
    private bool _hasReset;
    private long _second;
    private int _requestsInSecond;

    public bool AdmitsConnection()
    {
        lock (_gate)
        {
            var now = DateTimeOffset.UtcNow;
            if (OutageAt(now) != Reception.Unreachable)
            {
                return true;
            }

            Record(now, Reception.Unreachable);
            return false;
        }
    }

    public Arrival ReceiveRequest()
    {
        lock (_gate)
        {
            var now = DateTimeOffset.UtcNow;
            _outageBegan ??= records.Stored.Count >= conditions.OutageAfter ? now : null;
            return Record(now, OutageAt(now) ?? CountAgainstLimit(now));
        }
    }

    // However short the outage is, each of its parts meets a call.
    private Reception? OutageAt(DateTimeOffset now) => (now - _outageBegan) switch
    {
        null => null,
        var passed when passed < conditions.Unavailable => Reception.Unavailable,
        var passed when passed < conditions.Unavailable + conditions.Unreachable || !_hasReset => Reception.Unreachable,
        _ => null,
    };

    private Reception CountAgainstLimit(DateTimeOffset now)
    {
        long second = now.ToUnixTimeSeconds();
        _requestsInSecond = second == _second ? _requestsInSecond + 1 : 1;
        _second = second;
        return _requestsInSecond > conditions.RequestsPerSecond ? Reception.OverTheLimit : Reception.Served;
    }

    private Arrival Record(DateTimeOffset now, Reception reception)
    {
        var arrival = new Arrival(now, reception);
        _hasReset |= reception == Reception.Unreachable;
        records.Arrivals.Enqueue(arrival);
        return arrival;
    }
}
