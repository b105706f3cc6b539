namespace Unfazed;

/// <summary>What <c>InChunks</c> and its builder were given.</summary>
internal sealed record ChunkShape<T>(int Size, bool SplitsOnFailure, CallTimeout? MaxWait)
{
    public (long Limit, Func<T, long> Weigh)[] Weights { get; private init; } = [];

    private Rate[] Rates { get; init; } = [];

    public static ChunkShape<T> Of(int size, bool splitOnFailure, TimeSpan? maxWait, TimeProvider? clock = null)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(size, 1);
        return new(size, splitOnFailure, CallTimeout.Of(maxWait ?? Timeout.InfiniteTimeSpan, clock, nameof(maxWait)));
    }

    public ChunkShape<T> WithMaxWeight(long limit, Func<T, long> weigh)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(limit, 1);
        ArgumentNullException.ThrowIfNull(weigh);
        return this with { Weights = [.. Weights, (limit, weigh)] };
    }

    public ChunkShape<T> WithRate(int count, TimeSpan period) => this with { Rates = [.. Rates, Rate.Of(count, period)] };

    /// <summary>The settings of a run with such chunks. One that has waited enough is sent while a read is in flight.</summary>
    public RunSettings Adjust(RunSettings settings, int maxConcurrency = 1) =>
        (MaxWait is null ? settings : settings with { OverlapsSource = true }).WithConcurrency(maxConcurrency);

    /// <summary>The stage that gathers chunks and makes a call for each.</summary>
    public Plan<TOut> Calling<TOut>(Plan<T> upstream, ChunkLambda<T, TOut> lambda, int maxConcurrency = 1)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(maxConcurrency, 1);
        var chunks = new FeedPlan<T, List<ChunkEntry<T>>>(upstream, (input, next) => new ChunkFeed<T>(input, this, next));
        return new CallPlan<List<ChunkEntry<T>>, TOut>(
            new ThrottlePlan<List<ChunkEntry<T>>>(chunks, Rates),
            site => new ChunkCall<T, TOut>(site, lambda.NewInvocation(), SplitsOnFailure))
        {
            Concurrency = maxConcurrency,
            IsAwaited = lambda.IsAwaited,
            IsOfChunks = true,
        };
    }
}
