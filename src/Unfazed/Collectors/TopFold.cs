namespace Unfazed;

/// <summary>Keeps the largest items in a heap whose root is the next to go: the smallest key, and of those the latest.</summary>
internal struct TopFold<T, TKey>(int count, IComparer<TKey> comparer) : IFold<(T Item, TKey Key), List<T>>
{
    private readonly PriorityQueue<T, (TKey Key, long Index)> _kept = new(Comparer<(TKey Key, long Index)>.Create(
        (x, y) => comparer.Compare(x.Key, y.Key) is not 0 and var order ? order : y.Index.CompareTo(x.Index)));

    private long _seen;

    public readonly bool IsDone => false;

    public void Add((T Item, TKey Key) value)
    {
        if (_kept.Count < count)
        {
            _kept.Enqueue(value.Item, (value.Key, _seen++));
        }
        else
        {
            _kept.EnqueueDequeue(value.Item, (value.Key, _seen++));
        }
    }

    // Drained rather than sorted, since Sort would wrap an exception of the comparer.
    public readonly List<T> Finish()
    {
        var top = new List<T>(_kept.Count);
        while (_kept.TryDequeue(out var item, out _))
        {
            top.Add(item);
        }

        top.Reverse();
        return top;
    }
}
