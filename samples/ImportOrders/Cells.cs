using System.Globalization;
using System.Text.RegularExpressions;

namespace ImportOrders;

/// <summary>Reads a cell that has one meaning, and throws a <see cref="FormatException"/> that says why for any other.</summary>
/// <param name="culture">Settles which number is the day, and which mark is the decimal one. Null if the user has named none.</param>
internal sealed partial class Cells(CultureInfo? culture)
{
    private const decimal LargestTotal = 1e15m;

    private static readonly string[] PlainDates =
        ["yyyy-M-d", "yyyy/M/d", "d MMM yyyy", "d-MMM-yyyy", "MMM d, yyyy", "d MMMM yyyy", "d. MMMM yyyy", "MMMM d, yyyy"];

    private static readonly string[] Dotted = ["d.M.yyyy"];
    private static readonly string[] DayFirst = ["d/M/yyyy", "d-M-yyyy"];
    private static readonly string[] MonthFirst = ["M/d/yyyy", "M-d-yyyy"];

    // Null where the year comes first, which says nothing about 03/04/2026.
    private readonly string[]? _cultureDates = culture?.DateTimeFormat.ShortDatePattern.FirstOrDefault(char.IsAsciiLetter) switch
    {
        'd' => [.. DayFirst, .. Dotted, "d/M/yy", "d-M-yy", "d.M.yy"],
        'M' => [.. MonthFirst, "M.d.yyyy", "M/d/yy", "M-d-yy", "M.d.yy"],
        _ => null,
    };

    /// <summary>Null for a name that is unknown, has no country, or counts its years in another calendar.</summary>
    public static CultureInfo? FindCulture(string name) => CultureInfo.GetCultures(CultureTypes.SpecificCultures).FirstOrDefault(known =>
        known.Name.Equals(name.Replace('_', '-'), StringComparison.OrdinalIgnoreCase) && known.Calendar is GregorianCalendar);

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

    public DateOnly Date(string text) =>
        DateIn(PlainDates, text)
        ?? (_cultureDates is null ? DateInEitherOrder(text) : DateIn(_cultureDates, text))
        ?? (culture is null ? null : DateIn(PlainDates, text, culture))
        ?? throw new FormatException(_cultureDates is null
            ? $"Date '{text}' is not a date such as 2026-01-31."
            : $"Date '{text}' is not a date such as 2026-01-31 or, with --culture {culture!.Name}, "
                + $"{new DateOnly(2026, 1, 31).ToString(_cultureDates[0], CultureInfo.InvariantCulture)}.");

    public long Cents(string text)
    {
        string number = culture is null ? text : WithoutCurrency(text, culture.NumberFormat.CurrencySymbol);
        if (ThousandsOrDecimals().IsMatch(number))
        {
            string mark = number[^4..^3], thousands = number.Remove(number.Length - 4, 1), decimals = number.Replace(',', '.');
            number = mark == culture?.NumberFormat.NumberDecimalSeparator ? decimals
                : mark == culture?.NumberFormat.NumberGroupSeparator ? thousands
                : throw new FormatException($"Total '{text}' could be {thousands} or {decimals}. {SayWhich("en-US or de-DE")}");
        }
        else if (Grouped().Match(number) is { Success: true } grouped)
        {
            number = number.Replace(grouped.Groups["mark"].Value, "");
        }

        if (!decimal.TryParse(number.Replace(',', '.'), NumberStyles.Float, CultureInfo.InvariantCulture, out decimal total)
            || Math.Abs(total) > LargestTotal)
        {
            throw new FormatException($"Total '{text}' is not an amount such as 1249.50.");
        }

        return decimal.IsInteger(total * 100) ? (long)(total * 100) : throw new FormatException($"Total '{text}' has a part of a cent.");
    }

    private static DateOnly? DateIn(string[] formats, string text, CultureInfo? monthNames = null) =>
        DateOnly.TryParseExact(text, formats, monthNames ?? CultureInfo.InvariantCulture, DateTimeStyles.AllowInnerWhite, out var date)
            ? date
            : null;

    private static string WithoutCurrency(string text, string symbol) =>
        text.StartsWith(symbol, StringComparison.Ordinal) ? text[symbol.Length..].TrimStart()
        : text.EndsWith(symbol, StringComparison.Ordinal) ? text[..^symbol.Length].TrimEnd()
        : text;

    private DateOnly? DateInEitherOrder(string text) => DateIn(Dotted, text) ?? (DateIn(DayFirst, text), DateIn(MonthFirst, text)) switch
    {
        ({ } one, { } other) when one != other =>
            throw new FormatException($"Date '{text}' could be {one:O} or {other:O}. {SayWhich("en-GB or en-US")}"),
        var (one, other) => one ?? other,
    };

    private string SayWhich(string examples) =>
        culture is null ? $"Say which with --culture, such as {examples}." : $"--culture {culture.Name} does not say which.";

    [GeneratedRegex("^[-+]?[1-9][0-9]{0,2}[.,][0-9]{3}$")]
    private static partial Regex ThousandsOrDecimals();

    // 1,234.5 and 1.234,5 and 1 234,5: one mark between the thousands, and another before the decimals.
    [GeneratedRegex(@"^[-+]?[1-9][0-9]{0,2}(?<mark>[., '])[0-9]{3}(?:\k<mark>[0-9]{3})*(?:(?!\k<mark>)[.,][0-9]+)?$")]
    private static partial Regex Grouped();
}
