using System.Numerics;

namespace Unfazed;

internal struct StatisticsFold<TNumber>() : IFold<TNumber, Statistics<TNumber>>
    where TNumber : INumber<TNumber>
{
    private SumFold<TNumber> _sum = new();
    private TNumber _min = TNumber.Zero;
    private TNumber _max = TNumber.Zero;
    private long _count;

    public readonly bool IsDone => false;

    public void Add(TNumber value)
    {
        _sum.Add(value);

        // As in LINQ, NaN is smaller than any number.
        _min = _count == 0 ? value : TNumber.Min(_min, value);
        _max = _count == 0 ? value : TNumber.MaxNumber(_max, value);
        _count++;
    }

    public readonly Statistics<TNumber> Finish() => new(_count, _sum.Finish(), _min, _max, _sum.AsDouble / _count);
}
