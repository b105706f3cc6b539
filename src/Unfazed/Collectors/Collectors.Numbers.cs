using System.Numerics;

namespace Unfazed;

public sealed partial class Collectors<T>
{
    /// <summary>How many items there are.</summary>
    public Collector<T, long> Count() =>
        new CustomCollector<T, long>(static () => 0, static (count, _) => count + 1, static (earlier, later) => earlier + later);

    /// <summary>The sum of the selected numbers. A run throws <see cref="OverflowException"/> rather than wrap around.</summary>
    /// <remarks>As in LINQ, floats are added as <see cref="double"/> and rounded once.</remarks>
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
        return new FoldCollector<T, TNumber, StatisticsFold<TNumber>, Statistics<TNumber>>(selector, static () => new());
    }

    private Collector<T, Option<TNumber>> Mean<TNumber>(Func<T, TNumber> selector)
        where TNumber : INumber<TNumber> =>
        Combine(Sum(selector), Count()).Then(static s => s.Item2 > 0 ? Option.Some(s.Item1 / TNumber.CreateChecked(s.Item2)) : default);
}
