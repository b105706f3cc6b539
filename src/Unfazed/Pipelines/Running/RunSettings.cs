namespace Unfazed;

/// <summary>What holds for a whole run, wherever in the pipeline it was set. Setting something twice keeps both.</summary>
internal sealed record RunSettings(ErrorPolicy Policy)
{
    public Action<Failure>? OnFailure { get; private init; }

    public long MaxFailures { get; private init; } = long.MaxValue;

    public (IProgress<Report> Listener, TimeProvider Clock)[] Progress { get; private init; } = [];

    public CancellationToken[] Tokens { get; private init; } = [];

    /// <summary>Whether an async stage keeps work in flight, which the run must be able to cancel.</summary>
    public bool IsConcurrent { get; init; }

    public bool KeepsEveryFailure { get; init; }

    public RunSettings WithOnFailure(Action<Failure> handler)
    {
        ArgumentNullException.ThrowIfNull(handler);
        return this with { OnFailure = OnFailure + handler };
    }

    public RunSettings WithMaxFailures(int count)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(count);
        return this with { MaxFailures = Math.Min(MaxFailures, count) };
    }

    public RunSettings WithProgress(IProgress<Report> progress, TimeProvider? timeProvider)
    {
        ArgumentNullException.ThrowIfNull(progress);
        return this with { Progress = [.. Progress, (progress, timeProvider ?? TimeProvider.System)] };
    }

    public RunSettings WithCancellation(CancellationToken token) =>
        token.CanBeCanceled && !Tokens.Contains(token) ? this with { Tokens = [.. Tokens, token] } : this;
}
