namespace Unfazed;

/// <summary>What holds for a whole run, wherever in the pipeline it was set. Setting something twice keeps both.</summary>
internal sealed record RunSettings
{
    public static RunSettings None { get; } = new();

    public string? Operation { get; private init; }

    public Func<object?, object?>? Label { get; private init; }

    /// <summary>In the order they were given. Only an async pipeline has any that wait.</summary>
    public Func<Failure, CancellationToken, ValueTask>[] FailureHandlers { get; private init; } = [];

    public FailureBudget? Budget { get; private init; }

    public (Action<Report> Listener, TimeProvider Clock)[] Progress { get; private init; } = [];

    public Action<Report>[] EndHandlers { get; private init; } = [];

    public CancellationToken[] Tokens { get; private init; } = [];

    public CancellationToken[] StopReadingTokens { get; private init; } = [];

    public long FirstIndex { get; private init; }

    public CallTimeout? Timeout { get; private init; }

    public bool IsUnordered { get; init; }

    /// <summary>Whether async work can be in flight when the run ends, so that the run must be able to cancel it.</summary>
    public bool HasWorkInFlight { get; init; }

    public RunSettings Named(string operation)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(operation);
        return this with { Operation = operation };
    }

    public RunSettings WithLabel<T>(Func<T, object?> label)
    {
        ArgumentNullException.ThrowIfNull(label);
        return this with { Label = item => label((T)item!) };
    }

    public RunSettings WithOnFailure<T>(Action<T, Exception> onFailure)
    {
        ArgumentNullException.ThrowIfNull(onFailure);
        return WithOnFailure(failure => onFailure((T)failure.Item!, failure.Exception));
    }

    public RunSettings WithOnFailure(Action<Failure> handler)
    {
        ArgumentNullException.ThrowIfNull(handler);
        return WithOnFailureAsync((failure, _) =>
        {
            handler(failure);
            return default;
        });
    }

    public RunSettings WithOnFailureAsync(Func<Failure, CancellationToken, ValueTask> handler)
    {
        ArgumentNullException.ThrowIfNull(handler);
        return this with { FailureHandlers = [.. FailureHandlers, handler] };
    }

    public RunSettings WithMaxFailures(int count) => this with { Budget = (Budget ?? new()).WithCount(count) };

    public RunSettings WithMaxFailureRate(double rate, int afterItems) =>
        this with { Budget = (Budget ?? new()).WithRate(rate, afterItems) };

    public RunSettings WithProgress(IProgress<Report> progress, TimeProvider? timeProvider)
    {
        ArgumentNullException.ThrowIfNull(progress);
        return WithProgress(progress.Report, timeProvider);
    }

    public RunSettings WithProgress(Action<Report> progress, TimeProvider? timeProvider)
    {
        ArgumentNullException.ThrowIfNull(progress);
        return this with { Progress = [.. Progress, (progress, timeProvider ?? TimeProvider.System)] };
    }

    public RunSettings WithOnEnd(Action<Report> handler)
    {
        ArgumentNullException.ThrowIfNull(handler);
        return this with { EndHandlers = [.. EndHandlers, handler] };
    }

    public RunSettings WithCancellation(CancellationToken token) =>
        token.CanBeCanceled && !Tokens.Contains(token) ? this with { Tokens = [.. Tokens, token] } : this;

    public RunSettings WithStopReading(CancellationToken token) =>
        token.CanBeCanceled ? this with { StopReadingTokens = [.. StopReadingTokens, token] } : this;

    public RunSettings WithFirstIndex(long index)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(index);
        return this with { FirstIndex = Math.Max(FirstIndex, index) };
    }

    public RunSettings WithTimeout(TimeSpan timeout, TimeProvider? timeProvider) =>
        CallTimeout.Of(timeout, timeProvider) is { } given && (Timeout is null || given.Length < Timeout.Length)
            ? this with { Timeout = given }
            : this;
}
