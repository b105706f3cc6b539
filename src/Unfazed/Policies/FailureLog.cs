namespace Unfazed;

/// <summary>The failures of a run so far. It allocates nothing until the first.</summary>
internal struct FailureLog(int capacity)
{
    private List<Failure>? _kept;

    public long Count { get; private set; }

    public void Add(Failure failure)
    {
        if (Count++ < capacity)
        {
            (_kept ??= []).Add(failure);
        }
    }

    /// <summary>A copy that later failures do not change.</summary>
    public readonly Report ToReport(long succeeded, int limit = int.MaxValue) =>
        new(succeeded, _kept is null ? null : new FailureList([.. _kept.Take(limit)], Count));

    /// <summary>
    /// Attaches the failures to the exception that cuts the run short. Always false, so that a filter can do it in passing.
    /// </summary>
    public readonly bool AttachTo(Exception ending) => ToReport(0).AttachTo(ending);
}
