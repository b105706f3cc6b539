using System.Numerics;

namespace Unfazed;

public sealed partial class Collectors<T>
{
    /// <summary>How many items there are.</summary>
    public Collector<T, long> Count() =>
        new CustomCollector<T, long>(static () => 0, static (count, _) => count + 1, static (earlier, later) => earlier + later);

    /// <summary>The sum of the selected numbers. A run throws <see cref="OverflowException"/> rather than wrap around.</summary>
    public Collector<T, TNumber> Sum<TNumber>(Func<T, TNumber> selector)
        where TNumber : INumber<TNumber>
    {
        ArgumentNullException.ThrowIfNull(selector);
        return new FoldCollector<T, TNumber, SumFold<TNumber>, TNumber>(selector, static () => new());
    }

    /// <summary>The mean of the selected numbers. They are added as <see cref="double"/>, so integers cannot overflow.</summary>
    public Collector<T, Option<double>> Average<TNumber>(Func<T, TNumber> selector)
        where TNumber : INumber<TNumber>
    {
        ArgumentNullException.ThrowIfNull(selector);
        return Mean(item => double.CreateSaturating(selector(item)));
    }

    /// <summary>The mean of the selected numbers, with the precision of <see cref="decimal"/>.</summary>
    public Collector<T, Option<decimal>> Average(Func<T, decimal> selector) => Mean(selector);

    /// <summary>The count, sum, extremes and mean of the selected numbers. The sum is checked, as <see cref="Sum"/> is.</summary>
    public Collector<T, Statistics<TNumber>> Statistics<TNumber>(Func<T, TNumber> selector)
        where TNumber : INumber<TNumber>
    {
        ArgumentNullException.ThrowIfNull(selector);
        return Fold(
                selector,
                static () => (Count: 0L, Sum: TNumber.Zero, Min: TNumber.Zero, Max: TNumber.Zero),
                static (s, next) => s.Count == 0
                    ? (1, next, next, next)
                    : (s.Count + 1, checked(s.Sum + next), TNumber.Min(s.Min, next), TNumber.Max(s.Max, next)))
            .Then(static s => new Statistics<TNumber>(s.Count, s.Sum, s.Min, s.Max));
    }

    /// <summary>The first item with the smallest key. As in LINQ, a null key wins only if all are null.</summary>
    public Collector<T, Option<T>> MinBy<TKey>(Func<T, TKey> key, IComparer<TKey>? comparer = null) => Extreme(key, comparer, -1);

    /// <summary>The first item with the largest key. As in LINQ, a null key wins only if all are null.</summary>
    public Collector<T, Option<T>> MaxBy<TKey>(Func<T, TKey> key, IComparer<TKey>? comparer = null) => Extreme(key, comparer, 1);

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

    private Collector<T, Option<TNumber>> Mean<TNumber>(Func<T, TNumber> selector)
        where TNumber : INumber<TNumber> =>
        Combine(Sum(selector), Count()).Then(static s => s.Item2 > 0 ? Option.Some(s.Item1 / TNumber.CreateChecked(s.Item2)) : default);

    private static Collector<T, Option<T>> Extreme<TKey>(Func<T, TKey> key, IComparer<TKey>? comparer, int winningSign)
    {
        ArgumentNullException.ThrowIfNull(key);
        comparer ??= Comparer<TKey>.Default;
        return Reduce(item => (Item: item, Key: key(item)), (best, next) => Beats(next.Key, best.Key) ? next : best)
            .Then(static best => best.Map(static pair => pair.Item));

        bool Beats(TKey next, TKey best) => next is not null && (best is null || Math.Sign(comparer.Compare(next, best)) == winningSign);
    }
}
