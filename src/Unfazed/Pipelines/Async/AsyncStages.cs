namespace Unfazed;

/// <summary>The stages that await a lambda.</summary>
internal static class AsyncStages
{
    public static Plan<TOut> Await<TIn, TOut>(Plan<TIn> upstream, Func<PipelineRun, AsyncCall<TIn, TOut>> newCall, int maxConcurrency)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(maxConcurrency, 1);
        return new FeedPlan<TIn, TOut>(upstream, (tap, next) => maxConcurrency == 1
            ? new AwaitFeed<TIn, TOut>(tap, newCall(tap.Run), next)
            : new ConcurrentFeed<TIn, TOut>(tap, newCall, maxConcurrency, next));
    }

    public static Plan<TOut> SelectMany<TIn, TOut>(Plan<TIn> upstream, Func<TIn, CancellationToken, IAsyncEnumerable<TOut>> selector)
    {
        ArgumentNullException.ThrowIfNull(selector);
        return new FeedPlan<TIn, TOut>(upstream, (tap, next) => new AsyncFlattenFeed<TIn, TOut>(tap, selector, next));
    }
}
