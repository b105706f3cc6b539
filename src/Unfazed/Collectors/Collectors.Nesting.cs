namespace Unfazed;

public sealed partial class Collectors<T>
{
    /// <summary>Gives <paramref name="next"/> only the items that pass <paramref name="predicate"/>.</summary>
    public Collector<T, TResult> Where<TResult>(Func<T, bool> predicate, Collector<T, TResult> next)
    {
        ArgumentNullException.ThrowIfNull(predicate);
        ArgumentNullException.ThrowIfNull(next);
        return new FeedCollector<T, T, TResult>(next, (item, run) =>
        {
            if (predicate(item))
            {
                run.Add(item);
            }
        });
    }

    /// <summary>Gives <paramref name="next"/> only the first item of each key. Null is a key like any other. Keeps every key.</summary>
    public Collector<T, TResult> DistinctBy<TKey, TResult>(
        Func<T, TKey> key, Collector<T, TResult> next, IEqualityComparer<TKey>? comparer = null)
    {
        ArgumentNullException.ThrowIfNull(key);
        ArgumentNullException.ThrowIfNull(next);
        return new FoldCollector<T, (T, TKey), DistinctFold<T, TKey, TResult>, TResult>(
            item => (item, key(item)), () => new(next.Start(), comparer));
    }

    /// <summary>Collects the selected values with the collector that <paramref name="next"/> builds.</summary>
    public Collector<T, TResult> Select<TNext, TResult>(Func<T, TNext> selector, Func<Collectors<TNext>, Collector<TNext, TResult>> next)
    {
        ArgumentNullException.ThrowIfNull(selector);
        ArgumentNullException.ThrowIfNull(next);
        return new FeedCollector<T, TNext, TResult>(Collector.Build(next), (item, run) => run.Add(selector(item)));
    }

    /// <summary>Collects the elements of each selected sequence. A null sequence counts as empty.</summary>
    public Collector<T, TResult> SelectMany<TNext, TResult>(
        Func<T, IEnumerable<TNext>?> selector, Func<Collectors<TNext>, Collector<TNext, TResult>> next)
    {
        ArgumentNullException.ThrowIfNull(selector);
        ArgumentNullException.ThrowIfNull(next);
        return new FeedCollector<T, TNext, TResult>(Collector.Build(next), (item, run) => run.AddAll(selector(item) ?? []));
    }

    /// <summary>Runs <paramref name="group"/> on the items of each key. Only its state is kept, not the items.</summary>
    /// <remarks>A run throws <see cref="InvalidOperationException"/> for a null key.</remarks>
    public Collector<T, Dictionary<TKey, TResult>> GroupBy<TKey, TResult>(
        Func<T, TKey> key, Collector<T, TResult> group, IEqualityComparer<TKey>? comparer = null)
        where TKey : notnull
    {
        ArgumentNullException.ThrowIfNull(key);
        ArgumentNullException.ThrowIfNull(group);
        return new GroupCollector<T, TKey, TResult>(key, group, comparer);
    }

    /// <summary>Gives each item to one of two collectors. It is done when both are.</summary>
    public Collector<T, (TTrue Matching, TFalse Others)> Partition<TTrue, TFalse>(
        Func<T, bool> predicate, Collector<T, TTrue> matching, Collector<T, TFalse> others)
    {
        ArgumentNullException.ThrowIfNull(predicate);
        ArgumentNullException.ThrowIfNull(matching);
        ArgumentNullException.ThrowIfNull(others);
        return new PairCollector<T, TTrue, TFalse>(matching, others, predicate);
    }

    /// <summary>Gives each item to every collector, in the order given. It is done when all are.</summary>
    public Collector<T, (T1, T2)> Combine<T1, T2>(Collector<T, T1> first, Collector<T, T2> second)
    {
        ArgumentNullException.ThrowIfNull(first);
        ArgumentNullException.ThrowIfNull(second);
        return new PairCollector<T, T1, T2>(first, second, goesFirst: null);
    }

    /// <inheritdoc cref="Combine{T1, T2}"/>
    public Collector<T, (T1, T2, T3)> Combine<T1, T2, T3>(Collector<T, T1> first, Collector<T, T2> second, Collector<T, T3> third)
    {
        ArgumentNullException.ThrowIfNull(third);
        return Combine(Combine(first, second), third).Then(static r => (r.Item1.Item1, r.Item1.Item2, r.Item2));
    }

    /// <inheritdoc cref="Combine{T1, T2}"/>
    public Collector<T, (T1, T2, T3, T4)> Combine<T1, T2, T3, T4>(
        Collector<T, T1> first, Collector<T, T2> second, Collector<T, T3> third, Collector<T, T4> fourth)
    {
        ArgumentNullException.ThrowIfNull(third);
        ArgumentNullException.ThrowIfNull(fourth);
        return Combine(Combine(first, second), Combine(third, fourth))
            .Then(static r => (r.Item1.Item1, r.Item1.Item2, r.Item2.Item1, r.Item2.Item2));
    }
}
