using System.Collections;
using System.Collections.Immutable;
using System.Runtime.InteropServices;
using System.Text;

namespace Unfazed;

/// <summary>
/// Compares collections by their items alone. A set's own comparer plays no part: honouring it would make equality intransitive
/// between sets whose comparers differ.
/// </summary>
internal class CollectionRule<T>(ItemsRule<T> items, ItemOrder order, Func<IEnumerable, IEnumerable<T>> read)
    : IContentRule<IEnumerable>, IHasParts<IEnumerable>
{
    public bool AreEqual(IEnumerable? x, IEnumerable? y)
    {
        if (x is null || y is null)
        {
            return x == y;
        }

        x = NullIfDefault(x);
        y = NullIfDefault(y);
        if (x == y || x is null || y is null)
        {
            return x == y;
        }

        bool isOrdered = IsOrdered(x);
        if (isOrdered != IsOrdered(y))
        {
            return false;
        }

        if (!isOrdered && AreEqualByLookup(x, y) is bool answer)
        {
            return answer;
        }

        using var left = new ItemBuffer<T>(x, read);
        using var right = new ItemBuffer<T>(y, read);
        return items.AreEqual(left.Span, right.Span, isOrdered);
    }

    public int Hash(IEnumerable? value)
    {
        if (NullIfDefault(value) is not { } collection)
        {
            return 0;
        }

        using var buffer = new ItemBuffer<T>(collection, read);
        return items.Hash(buffer.Span, IsOrdered(collection));
    }

    public void Print(StringBuilder text, IEnumerable? value)
    {
        if (NullIfDefault(value) is { } collection)
        {
            ValueText.AppendItems(text, read(collection), items.Item.Print);
        }
        else
        {
            text.Append(ValueText.Null);
        }
    }

    public bool CompareParts(IEnumerable x, IEnumerable y, DifferenceFinder finder)
    {
        if (NullIfDefault(x) is not { } left || NullIfDefault(y) is not { } right || IsOrdered(left) != IsOrdered(right))
        {
            return false;
        }

        CompareItems(Snapshot(left), Snapshot(right), IsOrdered(left), finder);
        return true;
    }

    public T[] Snapshot(IEnumerable collection)
    {
        using var buffer = new ItemBuffer<T>(collection, read);
        return buffer.Span.ToArray();
    }

    protected virtual void CompareItems(T[] x, T[] y, bool isOrdered, DifferenceFinder finder) =>
        items.CompareItems(x, y, isOrdered, finder);

    protected static bool IsDefault<TKey>(IEqualityComparer<TKey> comparer) =>
        ReferenceEquals(comparer, EqualityComparer<TKey>.Default) || ReferenceEquals(comparer, StringComparer.Ordinal);

    /// <summary>
    /// The answer from the collections' own hash tables, or null unless those find keys exactly as this rule compares them.
    /// </summary>
    protected virtual bool? AreEqualByLookup(IEnumerable x, IEnumerable y) =>
        items.Item is OwnRule<T> && x is HashSet<T> left && y is HashSet<T> right && IsDefault(left.Comparer)
            && left.Comparer == right.Comparer
            ? left.Count == right.Count && left.SetEquals(right)
            : null;

    private static IEnumerable? NullIfDefault(IEnumerable? value) => value switch
    {
        not ValueType => value,
        ImmutableArray<T> array => ImmutableCollectionsMarshal.AsArray(array),
        _ => CollectionTypes.WrapsNoArray(value) ? null : value,
    };

    private bool IsOrdered(IEnumerable value) =>
        order == ItemOrder.OfValue ? value is T[] or List<T> || !CollectionTypes.IsUnordered(value) : order == ItemOrder.Fixed;
}
