using System.Globalization;
using System.Text;

namespace Unfazed;

/// <summary>Words the two sides of a difference so that they do not read the same, unless both are redacted.</summary>
internal static class DifferenceText
{
    private const int CharactersBeforeDifference = 20;

    public static (string Left, string Right) Of(DifferenceSide left, DifferenceSide right)
    {
        string x = left.WholeText(), y = right.WholeText();
        if (x == y)
        {
            return WithTypes(ValueText.Excerpt(x), left.Value?.GetType(), right.Value?.GetType());
        }

        var texts = (Left: ValueText.Excerpt(x), Right: ValueText.Excerpt(y));
        if (ReadAlike(texts))
        {
            int start = Math.Max(x.AsSpan().CommonPrefixLength(y) - CharactersBeforeDifference, 0);
            texts = (From(start, x), From(start, y));
        }

        return ReadAlike(texts) ? (Escaped(texts.Left), Escaped(texts.Right)) : texts;
    }

    // A set and a list of the same items print alike, as do 1 and 1L, and null and "null".
    private static (string, string) WithTypes(string text, Type? left, Type? right)
    {
        if (left == right)
        {
            return (text, left is null ? text : $"{text} (another value with the same text)");
        }

        bool shareName = left is not null && right is not null && ValueText.NameOf(left) == ValueText.NameOf(right);
        return (With(left), With(right));

        string With(Type? type) => type is null ? text : $"{text} ({(shareName ? type.ToString() : ValueText.NameOf(type))})";
    }

    private static string From(int start, string text) =>
        ValueText.Excerpt(start == 0 ? text : ValueText.Cut + text[(char.IsLowSurrogate(text[start]) ? start - 1 : start)..]);

    private static bool ReadAlike((string Left, string Right) texts) => Visible(texts.Left) == Visible(texts.Right);

    /// <summary>The text as the eye takes it: one kind of space, no invisible characters, and accents joined to their letters.</summary>
    private static string Visible(string text)
    {
        var runes = text.EnumerateRunes().Where(rune => Rune.IsWhiteSpace(rune) || Rune.GetUnicodeCategory(rune)
            is not (UnicodeCategory.Control or UnicodeCategory.Format or UnicodeCategory.OtherNotAssigned));
        return string.Join(' ', string.Concat(runes).Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries)).Normalize();
    }

    private static string Escaped(string text) =>
        $"\"{string.Concat(text.Select(c => c is >= ' ' and <= '~' ? c.ToString() : $@"\u{(int)c:X4}"))}\"";
}
