using System.Globalization;
using System.Text;

namespace Unfazed;

/// <summary>Leaves a value to its own methods, and prints it in the invariant culture.</summary>
internal sealed class OwnRule<T> : IContentRule<T>
{
    public static readonly OwnRule<T> Instance = new();

    public bool AreEqual(T? x, T? y) => EqualityComparer<T>.Default.Equals(x, y);

    public int Hash(T? value) => EqualityComparer<T>.Default.GetHashCode(value!);

    public void Print(StringBuilder text, T? value)
    {
        if (value is null)
        {
            text.Append(ValueText.Null);
        }
        else if (value is string or bool or IFormattable)
        {
            text.Append(CultureInfo.InvariantCulture, $"{value}");
        }
        else
        {
            // A record derived from a generated one has the compiler's ToString, which opens no level of its own.
            using TextLevel level = TextLevel.Enter();
            text.Append(level.IsOpen ? value.ToString() : ValueText.Cut);
        }
    }
}
