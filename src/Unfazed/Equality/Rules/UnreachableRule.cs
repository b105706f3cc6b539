using System.Text;

namespace Unfazed;

/// <summary>Refuses to compare a type whose content only the compiler could reach, since any answer might be wrong.</summary>
internal sealed class UnreachableRule<T>(string reason) : IContentRule<T>
{
    public string Reason => reason;

    public bool AreEqual(T? x, T? y) => throw new NotSupportedException(reason);

    public int Hash(T? value) => throw new NotSupportedException(reason);

    public void Print(StringBuilder text, T? value) => ValueText.Append(text, value);
}
