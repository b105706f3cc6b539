using System.Runtime.InteropServices;
using System.Text;

namespace Unfazed;

/// <summary>Compares regions of memory by their items. <c>default</c> is empty.</summary>
internal sealed class MemoryRule<T>(ItemsRule<T> items, bool isOrdered) : IContentRule<ReadOnlyMemory<T>>, IHasParts<ReadOnlyMemory<T>>
{
    public bool AreEqual(ReadOnlyMemory<T> x, ReadOnlyMemory<T> y) => items.AreEqual(x.Span, y.Span, isOrdered);

    public int Hash(ReadOnlyMemory<T> value) => items.Hash(value.Span, isOrdered);

    public void Print(StringBuilder text, ReadOnlyMemory<T> value) =>
        ValueText.AppendItems(text, MemoryMarshal.ToEnumerable(value), items.Item.Print);

    public bool CompareParts(ReadOnlyMemory<T> x, ReadOnlyMemory<T> y, DifferenceFinder finder)
    {
        items.CompareItems(x.ToArray(), y.ToArray(), isOrdered, finder);
        return true;
    }
}
