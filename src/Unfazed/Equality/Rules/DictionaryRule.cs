using System.Collections;

namespace Unfazed;

/// <summary>Compares dictionaries by their entries, in any order.</summary>
internal sealed class DictionaryRule<TKey, TValue>(
    IContentRule<TKey> key, IContentRule<TValue> value, Func<IEnumerable, IEnumerable<KeyValuePair<TKey, TValue>>> read)
    : CollectionRule<KeyValuePair<TKey, TValue>>(new(new PairRule<TKey, TValue>(key, value, isEntry: true)), ItemOrder.Any, read)
    where TKey : notnull
{
    protected override void CompareItems(
        KeyValuePair<TKey, TValue>[] x, KeyValuePair<TKey, TValue>[] y, bool isOrdered, DifferenceFinder finder) =>
        finder.CompareByKey(x, y, key, value);

    protected override bool? AreEqualByLookup(IEnumerable x, IEnumerable y)
    {
        if (key is not OwnRule<TKey> || x is not Dictionary<TKey, TValue> left || y is not Dictionary<TKey, TValue> right
            || !IsDefault(left.Comparer) || !IsDefault(right.Comparer))
        {
            return null;
        }

        if (left.Count != right.Count)
        {
            return false;
        }

        foreach (KeyValuePair<TKey, TValue> entry in left)
        {
            if (!right.TryGetValue(entry.Key, out TValue? other) || !value.AreEqual(entry.Value, other))
            {
                return false;
            }
        }

        return true;
    }
}
