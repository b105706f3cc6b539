using System.Collections.Concurrent;

namespace SyncContacts;

internal enum Reception
{
    Served,
    OverTheLimit,
    Unavailable,
    Unreachable,
}

/// <summary>A request, or a connection that was reset before it could bring one.</summary>
internal sealed record Arrival(DateTimeOffset At, Reception Reception)
{
    public bool MetOutage => Reception is Reception.Unavailable or Reception.Unreachable;
}

/// <summary>What the server saw. The lists of ids keep duplicates.</summary>
internal sealed class Records
{
    public ConcurrentQueue<Arrival> Arrivals { get; } = [];

    public ConcurrentQueue<int> Stored { get; } = [];

    public ConcurrentQueue<int> Refused { get; } = [];

    public ConcurrentQueue<int> Busy { get; } = [];

    public int Count(Reception reception) => Arrivals.Count(arrival => arrival.Reception == reception);

    public override string ToString()
    {
        int contacts = Stored.Distinct().Count();
        return $"The server stored {contacts} contacts with {Stored.Count - contacts} duplicates, refused {Refused.Count} "
            + $"and was too busy for {Busy.Count}.{Environment.NewLine}Of {Arrivals.Count} calls, {Count(Reception.OverTheLimit)} "
            + $"were over its limit and {Arrivals.Count(arrival => arrival.MetOutage)} met the outage.";
    }
}
