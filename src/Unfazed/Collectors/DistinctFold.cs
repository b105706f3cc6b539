namespace Unfazed;

/// <summary>Passes on the first item of each key. A fold, since a parallel slice cannot know the keys of the slices before it.</summary>
internal readonly struct DistinctFold<T, TKey, TResult>(Accumulator<T, TResult> next, IEqualityComparer<TKey>? comparer)
    : IFold<(T Item, TKey Key), TResult>
{
    private readonly HashSet<TKey> _seen = new(comparer);

    public bool IsDone => next.IsDone;

    public void Add((T Item, TKey Key) value)
    {
        if (_seen.Add(value.Key))
        {
            next.Add(value.Item);
        }
    }

    public TResult Finish() => next.Finish();
}
