namespace Unfazed;

/// <summary><c>MaxFailures(count, within)</c> in one run. It goes by source index, so the order of settling makes no difference.</summary>
internal sealed class FailureWindow((int Count, int Within) limit, Ledger ledger)
{
    private const int FirstSweepAt = 64;

    private readonly List<long> _failed = [];
    private int _sweepAt = FirstSweepAt;

    /// <summary>Why the run must stop, or null.</summary>
    public string? Overrun { get; private set; }

    public void Add(long index)
    {
        var (count, within) = limit;
        int place = ~_failed.BinarySearch(index);
        _failed.Insert(place, index);
        for (int first = Math.Max(place - count, 0); first <= place && first < _failed.Count - count; first++)
        {
            var (from, to) = (_failed[first], _failed[first + count]);
            if (to - from < within)
            {
                Overrun ??= $"The run stopped when {count + 1} of the items from index {from} to {to} had failed: "
                    + $"MaxFailures is {count} within {within}.";
            }
        }

        if (_failed.Count >= _sweepAt)
        {
            Sweep();
        }
    }

    // Forgets each failure that is too far from every item which may still fail. A stuck item then keeps only its neighbours.
    private void Sweep()
    {
        var unsettled = ledger.UnsettledIndexes();
        _failed.RemoveAll(index =>
        {
            int found = unsettled.BinarySearch(index - limit.Within + 1);
            return unsettled[found < 0 ? ~found : found] - index >= limit.Within;
        });
        _sweepAt = Math.Max(FirstSweepAt, 2 * _failed.Count);
    }
}
