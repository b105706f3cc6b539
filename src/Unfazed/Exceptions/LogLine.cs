using System.Globalization;
using System.Text;

namespace Unfazed;

/// <summary>Makes users' text safe to log: it cannot start a line, move a terminal's cursor, or be of any length.</summary>
internal static class LogLine
{
    public const int MaxLength = 1000;

    /// <summary>Escapes line breaks and control characters, and cuts the text at about <paramref name="maxLength"/>.</summary>
    public static string Of(string text, int maxLength = MaxLength)
    {
        if (text.Length <= maxLength && !text.Any(NeedsEscape))
        {
            return text;
        }

        var line = new StringBuilder();
        int taken = 0;
        while (taken < text.Length && (line.Length < maxLength || char.IsSurrogatePair(text, taken - 1)))
        {
            Append(line, text[taken++]);
        }

        if (taken < text.Length)
        {
            line.Append(CultureInfo.InvariantCulture, $"... ({text.Length - taken} more characters)");
        }

        return line.ToString();
    }

    private static bool NeedsEscape(char c) => c is '\u2028' or '\u2029' || (char.IsControl(c) && c != '\t');

    private static StringBuilder Append(StringBuilder line, char c) => c switch
    {
        '\n' => line.Append(@"\n"),
        '\r' => line.Append(@"\r"),
        _ when NeedsEscape(c) => line.Append(CultureInfo.InvariantCulture, $@"\u{(int)c:X4}"),
        _ => line.Append(c),
    };
}
