namespace Unfazed;

/// <summary>What a terminal shows of the failures, and so what its run must keep.</summary>
internal enum Keeping : byte
{
    /// <summary>They are only attached to an exception that cuts the run short.</summary>
    Exceptions,
    FirstFailures,

    /// <summary>Under <c>MaxFailures</c>, whose exception should show every failure unless the count is huge.</summary>
    BudgetedFailures,
    AllFailures,
}

/// <summary>The handled failures of a run, in source order, whatever the order they were settled in.</summary>
internal sealed class FailureRecord(Keeping keeping)
{
    private const int BudgetedCapacity = 10_000;

    private readonly List<Failure> _kept = [];
    private readonly CauseTally _causes = new(keepsLabels: keeping != Keeping.Exceptions);

    public long Count { get; private set; }

    public void Add(Failure failure)
    {
        Count++;
        _causes.Add(failure);
        int capacity = keeping switch
        {
            Keeping.AllFailures => int.MaxValue,
            Keeping.BudgetedFailures => BudgetedCapacity,
            _ => SuppressedList.Capacity,
        };
        int place = PlaceOf(failure.Index);
        if (place == capacity)
        {
            return;
        }

        if (_kept.Count == capacity)
        {
            _kept.RemoveAt(capacity - 1);
        }

        _kept.Insert(place, keeping == Keeping.Exceptions ? new(failure.Index, item: null, failure.Error) : failure);
    }

    /// <summary>A copy that later failures do not change.</summary>
    public FailureList? ToList(int limit = int.MaxValue) =>
        Count == 0 ? null : new(_kept.GetRange(0, Math.Min(limit, _kept.Count)), Count, _causes.Snapshot());

    private int PlaceOf(long index)
    {
        int place = _kept.Count;
        while (place > 0 && _kept[place - 1].Index > index)
        {
            place--;
        }

        return place;
    }
}
