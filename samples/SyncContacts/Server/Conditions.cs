namespace SyncContacts;

/// <summary>How the server behaves.</summary>
internal sealed record Conditions
{
    public int RequestsPerSecond { get; init; } = 200;

    /// <summary>The time that it takes to store what one request brings.</summary>
    public TimeSpan Latency { get; init; } = TimeSpan.FromMilliseconds(20);

    /// <summary>The outage begins once this many contacts are stored.</summary>
    public int OutageAfter { get; init; } = 1500;

    /// <summary>The first part of the outage, in which every answer is 503.</summary>
    public TimeSpan Unavailable { get; init; } = TimeSpan.FromSeconds(5);

    /// <summary>The second part, in which every connection is reset. A closed port would leave the server no calls to count.</summary>
    public TimeSpan Unreachable { get; init; } = TimeSpan.FromSeconds(5);
}
