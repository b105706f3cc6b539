using System.Text;

namespace Unfazed;

/// <summary>Applies a rule to what is read from a value: a member, a tuple's item or a conversion.</summary>
internal sealed class PartRule<T, TPart>(Func<T, TPart?> read, IContentRule<TPart> rule) : IContentRule<T>, IHasParts<T>
{
    public bool AreEqual(T? x, T? y) => x is null || y is null ? x is null && y is null : rule.AreEqual(read(x), read(y));

    public int Hash(T? value) => value is null ? 0 : rule.Hash(read(value));

    public void Print(StringBuilder text, T? value)
    {
        if (value is null)
        {
            text.Append(ValueText.Null);
        }
        else
        {
            rule.Print(text, read(value));
        }
    }

    public bool CompareParts(T x, T y, DifferenceFinder finder)
    {
        finder.Compare(read(x), read(y), rule);
        return true;
    }
}
