namespace Unfazed;

/// <summary>The failures of one retry call so far. It allocates nothing until the first.</summary>
internal struct EarlierAttempts
{
    private List<(Exception Failure, SeenBy SeenBy)>? _kept;
    private long _dropped;

    public void Add(Exception failure)
    {
        _kept ??= [];
        if (_kept.Count < SuppressedList.Capacity)
        {
            _kept.Add((failure, SeenBy.Nobody));
        }
        else
        {
            _dropped++;
        }
    }

    public readonly void MarkLastAsRetried() => _kept![^1] = (_kept[^1].Failure, SeenBy.Retry);

    /// <summary>Attaches the failures to the exception that ends the call. Always false, so that a filter can do it in passing.</summary>
    public readonly bool AttachTo(Exception ending)
    {
        if (_kept is not null)
        {
            SuppressedList.Attach(ending, _kept, _dropped);
        }

        return false;
    }
}
