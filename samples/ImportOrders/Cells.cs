using System.Globalization;
using System.Text.RegularExpressions;

namespace ImportOrders;

/// <summary>Reads a cell that has one meaning, and throws a <see cref="FormatException"/> that says why for any other.</summary>
internal static partial class Cells
{
    private const decimal LargestTotal = 1e15m;

    private static readonly string[] PlainDates = ["yyyy-M-d", "yyyy/M/d", "d.M.yyyy", "d MMM yyyy", "d-MMM-yyyy", "MMM d, yyyy"];
    private static readonly string[] DayFirst = ["d/M/yyyy", "d-M-yyyy"];
    private static readonly string[] MonthFirst = ["M/d/yyyy", "M-d-yyyy"];

    public static string Clean(string cell, string column) => cell.Replace('\u00A0', ' ').Replace('\u202F', ' ').TrimEnd('\0').Trim() switch
    {
        "" => throw new FormatException($"{column} is empty."),
        var text when text.AsSpan().ContainsAny('\uFFFD', '\uFFFE') =>
            throw new FormatException($"{column} '{text}' has a damaged character. Save the whole file as UTF-8."),
        var text => text,
    };

    // A spreadsheet may write 12 as 12.0.
    public static long Id(string text) =>
        long.TryParse(text is [.., '.', '0'] ? text[..^2] : text, NumberStyles.Integer, CultureInfo.InvariantCulture, out long id)
            ? id
            : throw new FormatException($"Id '{text}' is not a whole number.");

    // macOS stores an accent apart from its letter.
    public static string Customer(string text) => text.Normalize();

    public static DateOnly Date(string text) => DateIn(PlainDates, text) ?? (DateIn(DayFirst, text), DateIn(MonthFirst, text)) switch
    {
        ({ } one, { } other) when one != other => throw new FormatException($"Date '{text}' could be {one:O} or {other:O}."),
        var (one, other) => one ?? other ?? throw new FormatException($"Date '{text}' is not a date such as 2026-01-31."),
    };

    public static long Cents(string text)
    {
        if (ThousandsOrDecimals().IsMatch(text))
        {
            throw new FormatException($"Total '{text}' could be {text.Remove(text.Length - 4, 1)} or {text.Replace(',', '.')}.");
        }

        string digits = Grouped().Match(text) is { Success: true } grouped ? text.Replace(grouped.Groups["mark"].Value, "") : text;
        if (!decimal.TryParse(digits.Replace(',', '.'), NumberStyles.Float, CultureInfo.InvariantCulture, out decimal total)
            || Math.Abs(total) > LargestTotal)
        {
            throw new FormatException($"Total '{text}' is not an amount such as 1249.50.");
        }

        return decimal.IsInteger(total * 100) ? (long)(total * 100) : throw new FormatException($"Total '{text}' has a part of a cent.");
    }

    private static DateOnly? DateIn(string[] formats, string text) =>
        DateOnly.TryParseExact(text, formats, CultureInfo.InvariantCulture, DateTimeStyles.AllowInnerWhite, out var date) ? date : null;

    [GeneratedRegex("^[-+]?[1-9][0-9]{0,2}[.,][0-9]{3}$")]
    private static partial Regex ThousandsOrDecimals();

    // 1,234.5 and 1.234,5 and 1 234,5: one mark between the thousands, and another before the decimals.
    [GeneratedRegex(@"^[-+]?[1-9][0-9]{0,2}(?<mark>[., '])[0-9]{3}(?:\k<mark>[0-9]{3})*(?:(?!\k<mark>)[.,][0-9]+)?$")]
    private static partial Regex Grouped();
}
