namespace Unfazed;

/// <summary>What holds for a whole run, wherever in the pipeline it was set. Of two handlers or limits, both apply.</summary>
internal sealed record RunSettings
{
    public static RunSettings None { get; } = new();

    public string? Operation { get; private init; }

    public Func<object?, object?>? Label { get; private init; }

    /// <summary>In the order they were given. Only an async pipeline has any that wait.</summary>
    public Func<Failure, CancellationToken, ValueTask>[] FailureHandlers { get; private init; } = [];

    public FailureBudget? Budget { get; private init; }

    public (Action<Report> Listener, TimeProvider? Clock)[] Progress { get; private init; } = [];

    public Action<Report>[] EndHandlers { get; private init; } = [];

    public CancellationToken[] Tokens { get; private init; } = [];

    public CancellationToken[] StopReadingTokens { get; private init; } = [];

    public long FirstIndex { get; private init; }

    public TimeProvider Clock { get; private init; } = TimeProvider.System;

    public OutageSettings? Outage { get; init; }

    public Retry? Retry { get; private init; }

    /// <summary>The retry's clock, if it was given one of its own.</summary>
    public TimeProvider RetryClock => Retry is { TimeProvider: var own } && own != TimeProvider.System ? own : Clock;

    public CallTimeout? AttemptLimit => Retry?.AttemptTimeout is { } length ? new(length, RetryClock) : null;

    /// <summary>The time for one awaited call of a stage.</summary>
    public CallTimeout? CallLimit => CallTimeout.Shorter(Timeout, AttemptLimit);

    /// <summary>Whether a call that fails may be made again.</summary>
    public bool RepeatsCalls => Outage is not null || Retry is not null;

    public bool IsUnordered { get; init; }

    /// <summary>Whether an async stage has a concurrency above 1.</summary>
    public bool IsConcurrent { get; private init; }

    /// <summary>Whether the run goes on while its source waits, as it must for <c>maxWait</c>.</summary>
    public bool OverlapsSource { get; init; }

    public bool HasCheckpoint { get; init; }

    /// <summary>Whether an <c>InOrderBy</c> has come so far, which <c>InParallel</c> could not honour.</summary>
    public bool IsKeyed { get; init; }

    private CallTimeout? Timeout { get; init; }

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

    public RunSettings WithOnFailureAsync<T>(Func<T, Exception, CancellationToken, Task> onFailure)
    {
        ArgumentNullException.ThrowIfNull(onFailure);
        return WithOnFailureAsync((failure, token) => onFailure((T)failure.Item!, failure.Exception, token).KeepingFaults());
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

    public RunSettings WithMaxFailures(int count, int within) => this with { Budget = (Budget ?? new()).WithWindow(count, within) };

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
        return this with { Progress = [.. Progress, (progress, timeProvider)] };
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
        this with { Timeout = CallTimeout.Shorter(Timeout, CallTimeout.Of(timeout, timeProvider)) };

    public RunSettings WithConcurrency(int maxConcurrency) => maxConcurrency > 1 ? this with { IsConcurrent = true } : this;

    public RunSettings WithClock(TimeProvider clock)
    {
        ArgumentNullException.ThrowIfNull(clock);
        return this with { Clock = clock };
    }

    public RunSettings WithRetry(Retry retry)
    {
        ArgumentNullException.ThrowIfNull(retry);
        return retry.ContinueOnCapturedContext
            ? throw new ArgumentException(
                "A pipeline does not run on the caller's context, so it cannot honour ContinueOnCapturedContext. Leave it false.",
                nameof(retry))
            : this with { Retry = retry };
    }

    /// <summary>For a sync terminal: refuses what only an async run can honour.</summary>
    public RunSettings ForSyncRun() => Retry switch
    {
        { OnRetryAsync: not null } => throw new InvalidOperationException(
            "The Retry has an OnRetryAsync, which a sync pipeline cannot await. Use OnRetry, or an async terminal."),
        { AttemptTimeout: not null } => throw new InvalidOperationException(
            "The Retry has an AttemptTimeout, but a sync lambda has no token to cancel. Leave it out, or use async lambdas."),
        _ => this,
    };
}
