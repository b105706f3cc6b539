using System.Numerics;

namespace Unfazed;

/// <summary>A checked sum. Narrow floats are added as doubles and rounded once, as in LINQ, since a long sum of them drifts.</summary>
internal struct SumFold<TNumber>() : IFold<TNumber, TNumber>
    where TNumber : INumber<TNumber>
{
    private TNumber _sum = TNumber.Zero;
    private double _wideSum;

    public readonly bool IsDone => false;

    /// <summary>The sum before it is rounded to a narrow float.</summary>
    public readonly double AsDouble => IsNarrowFloat ? _wideSum : double.CreateSaturating(_sum);

    private static bool IsNarrowFloat => typeof(TNumber) == typeof(float) || typeof(TNumber) == typeof(Half);

    public void Add(TNumber value)
    {
        if (IsNarrowFloat)
        {
            _wideSum += double.CreateTruncating(value);
        }
        else
        {
            _sum = checked(_sum + value);
        }
    }

    public readonly TNumber Finish() => IsNarrowFloat ? TNumber.CreateTruncating(_wideSum) : _sum;
}
