using System.Text;

namespace Unfazed;

/// <summary>Compares a user's collection by its items, but keeps a <c>ToString</c> that it overrides, which may hide them.</summary>
internal sealed class OwnTextRule<T>(IContentRule<T> items) : IContentRule<T>, IHasParts<T>
{
    public bool AreEqual(T? x, T? y) => items.AreEqual(x, y);

    public int Hash(T? value) => items.Hash(value);

    public void Print(StringBuilder text, T? value)
    {
        if (OwnText(value) is { } own)
        {
            text.Append(own);
        }
        else
        {
            items.Print(text, value);
        }
    }

    public bool CompareParts(T x, T y, DifferenceFinder finder) =>
        OwnText(x) is null && OwnText(y) is null && items is IHasParts<T> parts && parts.CompareParts(x, y, finder);

    private static StringBuilder? OwnText(T? value)
    {
        var text = new StringBuilder();
        OwnRule<T>.Instance.Print(text, value);
        return value is null || text.Equals(value.GetType().ToString()) ? null : text;
    }
}
