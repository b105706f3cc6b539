using System.Numerics;

namespace Unfazed;

/// <summary>A summary of some numbers. Immutable.</summary>
public sealed class Statistics<TNumber>
    where TNumber : INumber<TNumber>
{
    internal Statistics(long count, TNumber sum, TNumber min, TNumber max, double average)
    {
        (Count, Sum) = (count, sum);
        if (count > 0)
        {
            (Min, Max, Average) = (Option.Some(min), Option.Some(max), Option.Some(average));
        }
    }

    /// <summary>How many numbers there were.</summary>
    public long Count { get; }

    /// <summary>Their sum; zero if there were none.</summary>
    public TNumber Sum { get; }

    /// <summary>The smallest, or NaN if any was NaN.</summary>
    public Option<TNumber> Min { get; }

    /// <summary>The largest, or NaN if any was NaN.</summary>
    public Option<TNumber> Max { get; }

    /// <summary>Their mean.</summary>
    public Option<double> Average { get; }

    /// <summary>Every figure, for people.</summary>
    public override string ToString() => $"Count = {Count}, Sum = {Sum}, Min = {Min}, Max = {Max}, Average = {Average}";
}
