using System.Text;

namespace Unfazed;

/// <summary>Compares with the user's comparer. Null is kept from it: many throw on null, and none is required to hash it.</summary>
internal sealed class ComparerRule<T>(IEqualityComparer<T> comparer, IContentRule<T> printer) : IContentRule<T>
{
    public bool AreEqual(T? x, T? y) => x is null || y is null ? x is null && y is null : comparer.Equals(x, y);

    public int Hash(T? value) => value is null ? 0 : comparer.GetHashCode(value);

    public void Print(StringBuilder text, T? value) => printer.Print(text, value);
}
