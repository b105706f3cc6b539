namespace Unfazed;

public sealed partial class Collectors<T>
{
    private const int Smallest = -1, Largest = 1;

    /// <summary>The first item with the smallest key. As in LINQ, a null key wins only if all are null.</summary>
    public Collector<T, Option<T>> MinBy<TKey>(Func<T, TKey> key, IComparer<TKey>? comparer = null) => Extreme(key, comparer, Smallest);

    /// <summary>The first item with the largest key. As in LINQ, a null key wins only if all are null.</summary>
    public Collector<T, Option<T>> MaxBy<TKey>(Func<T, TKey> key, IComparer<TKey>? comparer = null) => Extreme(key, comparer, Largest);

    /// <summary>Every item that has the smallest key, in source order. A null key wins only if all are null.</summary>
    public Collector<T, List<T>> AllMinBy<TKey>(Func<T, TKey> key, IComparer<TKey>? comparer = null) => Ties(key, comparer, Smallest);

    /// <summary>Every item that has the largest key, in source order. A null key wins only if all are null.</summary>
    public Collector<T, List<T>> AllMaxBy<TKey>(Func<T, TKey> key, IComparer<TKey>? comparer = null) => Ties(key, comparer, Largest);

    /// <summary>The <paramref name="count"/> largest items, largest first and equal ones in source order. Keeps only that many.</summary>
    /// <exception cref="ArgumentOutOfRangeException"><paramref name="count"/> is negative.</exception>
    public Collector<T, List<T>> Top(int count, IComparer<T>? comparer = null) => Top(count, static item => item, comparer);

    /// <inheritdoc cref="Top(int, IComparer{T})"/>
    public Collector<T, List<T>> Top<TKey>(int count, Func<T, TKey> key, IComparer<TKey>? comparer = null)
    {
        ArgumentNullException.ThrowIfNull(key);
        ArgumentOutOfRangeException.ThrowIfNegative(count);
        return count == 0
            ? new ConstantCollector<T, List<T>>(static () => [])
            : new FoldCollector<T, (T, TKey), TopFold<T, TKey>, List<T>>(
                item => (item, key(item)), () => new(count, comparer ?? Comparer<TKey>.Default));
    }

    private static Collector<T, Option<T>> Extreme<TKey>(Func<T, TKey> key, IComparer<TKey>? comparer, int winningSign)
    {
        ArgumentNullException.ThrowIfNull(key);
        comparer ??= Comparer<TKey>.Default;
        return Reduce(
                item => (Item: item, Key: key(item)), (best, next) => Lead(next.Key, best.Key, comparer, winningSign) > 0 ? next : best)
            .Then(static best => best.Map(static pair => pair.Item));
    }

    private static Collector<T, List<T>> Ties<TKey>(Func<T, TKey> key, IComparer<TKey>? comparer, int winningSign)
    {
        ArgumentNullException.ThrowIfNull(key);
        comparer ??= Comparer<TKey>.Default;
        return Fold(
                item => (Item: item, Key: key(item)),
                static () => (Items: new List<T>(), Key: default(TKey)!),
                (best, next) =>
                {
                    int lead = best.Items.Count == 0 ? 1 : Lead(next.Key, best.Key, comparer, winningSign);
                    if (lead > 0)
                    {
                        best.Items.Clear();
                        best.Key = next.Key;
                    }

                    if (lead >= 0)
                    {
                        best.Items.Add(next.Item);
                    }

                    return best;
                })
            .Then(static best => best.Items);
    }

    /// <summary>Positive if <paramref name="next"/> beats <paramref name="best"/>, and zero if they tie.</summary>
    private static int Lead<TKey>(TKey next, TKey best, IComparer<TKey> comparer, int winningSign)
    {
        if (next is null)
        {
            return best is null ? 0 : -1;
        }

        return best is null ? 1 : Math.Sign(comparer.Compare(next, best)) * winningSign;
    }
}
