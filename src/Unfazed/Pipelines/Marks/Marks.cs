using System.Diagnostics;

namespace Unfazed;

/// <summary>The stages that mark values, once for <see cref="Failable{T}"/> and <see cref="AsyncFailable{T}"/>.</summary>
internal static class Marks
{
    public static Plan<T> InOrderBy<T, TKey>(Plan<T> upstream, Func<T, TKey> key, IEqualityComparer<TKey>? comparer)
    {
        ArgumentNullException.ThrowIfNull(key);
        return InSourceOrder(upstream, (input, next) => new KeyFeed<T, TKey>(input, key, comparer ?? EqualityComparer<TKey>.Default, next));
    }

    public static Plan<T> Checkpoint<T, TKey>(
        Plan<T> upstream, Func<T, TKey> key, Func<TKey, CancellationToken, ValueTask> save, TimeSpan? every)
    {
        ArgumentNullException.ThrowIfNull(key);
        var interval = every == Timeout.InfiniteTimeSpan ? TimeSpan.MaxValue : every ?? TimeSpan.FromSeconds(1);
        ArgumentOutOfRangeException.ThrowIfLessThan(interval, TimeSpan.Zero, nameof(every));
        return InSourceOrder(upstream, (input, next) =>
        {
            var frontier = new Frontier<TKey>();
            input.Run.Timed!.Jobs.Add(new CheckpointJob<TKey>(input.Run, frontier, save, interval));
            return new CheckpointFeed<T, TKey>(input, key, frontier, next);
        });
    }

    public static Plan<T> Trace<T>(Plan<T> upstream, Func<T, ActivityContext>? parent) => new MarkPlan<T>(upstream, (input, next) =>
    {
        input.Run.IsolatesItems = true;
        return new TraceFeed<T>(input, parent, next);
    });

    private static MarkPlan<T> InSourceOrder<T>(Plan<T> upstream, Func<Tap<T>, Sink<T>, Feed> newFeed) => new(upstream, (input, next) =>
    {
        input.Feed.KeepOrder();
        return newFeed(input, next);
    });
}
