using System.Text;

namespace Unfazed;

/// <summary>Compares a tuple part by part. Each part's rule deals with a null tuple.</summary>
internal sealed class TupleRule<T>(IContentRule<T>[] parts) : IContentRule<T>, IHasParts<T>
{
    public bool AreEqual(T? x, T? y)
    {
        foreach (IContentRule<T> part in parts)
        {
            if (!part.AreEqual(x, y))
            {
                return false;
            }
        }

        return true;
    }

    public int Hash(T? value)
    {
        int hash = 0;
        foreach (IContentRule<T> part in parts)
        {
            hash = ValueMembers.Combine(hash, part.Hash(value));
        }

        return hash;
    }

    public void Print(StringBuilder text, T? value)
    {
        if (value is null)
        {
            text.Append(ValueText.Null);
            return;
        }

        for (int i = 0; i < parts.Length; i++)
        {
            parts[i].Print(text.Append(i == 0 ? "(" : ", "), value);
        }

        text.Append(')');
    }

    public bool CompareParts(T x, T y, DifferenceFinder finder)
    {
        for (int i = 0; i < parts.Length; i++)
        {
            finder.Member($"Item{i + 1}", x, y, parts[i]);
        }

        return true;
    }
}
