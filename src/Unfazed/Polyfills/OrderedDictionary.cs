#if !NET9_0_OR_GREATER
namespace System.Collections.Generic;

/// <summary>A dictionary that only grows, and lists its keys in the order in which they came.</summary>
internal sealed class OrderedDictionary<TKey, TValue>(IEqualityComparer<TKey>? comparer)
    where TKey : notnull
{
    private readonly Dictionary<TKey, TValue> _values = new(comparer);
    private readonly List<TKey> _keys = [];

    public int Count => _keys.Count;

    public IReadOnlyList<TKey> Keys => _keys;

    public bool ContainsKey(TKey key) => _values.ContainsKey(key);

    public bool TryAdd(TKey key, TValue value)
    {
        if (!_values.TryAdd(key, value))
        {
            return false;
        }

        _keys.Add(key);
        return true;
    }
}
#endif
