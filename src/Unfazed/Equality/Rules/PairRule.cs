using System.Text;

namespace Unfazed;

/// <summary>Compares a key and a value. A dictionary's entry prints as <c>key: value</c>, any other pair as <c>[key, value]</c>.</summary>
internal sealed class PairRule<TKey, TValue>(IContentRule<TKey> key, IContentRule<TValue> value, bool isEntry)
    : IContentRule<KeyValuePair<TKey, TValue>>, IHasParts<KeyValuePair<TKey, TValue>>
{
    private readonly IContentRule<TKey> _key = key ?? throw new ArgumentNullException(nameof(key));
    private readonly IContentRule<TValue> _value = value ?? throw new ArgumentNullException(nameof(value));

    public bool AreEqual(KeyValuePair<TKey, TValue> x, KeyValuePair<TKey, TValue> y) =>
        _key.AreEqual(x.Key, y.Key) && _value.AreEqual(x.Value, y.Value);

    public int Hash(KeyValuePair<TKey, TValue> pair) => HashCode.Combine(_key.Hash(pair.Key), _value.Hash(pair.Value));

    public void Print(StringBuilder text, KeyValuePair<TKey, TValue> pair)
    {
        if (!isEntry && _key is OwnRule<TKey> && _value is OwnRule<TValue>)
        {
            // Like a tuple, a pair that holds no collection prints by its own ToString.
            ValueText.Append(text, pair);
            return;
        }

        _key.Print(text.Append(isEntry ? "" : "["), pair.Key);
        _value.Print(text.Append(isEntry ? ": " : ", "), pair.Value);
        text.Append(isEntry ? "" : "]");
    }

    public bool CompareParts(KeyValuePair<TKey, TValue> x, KeyValuePair<TKey, TValue> y, DifferenceFinder finder)
    {
        finder.Member(nameof(x.Key), x.Key, y.Key, _key);
        finder.Member(nameof(x.Value), x.Value, y.Value, _value);
        return true;
    }
}
