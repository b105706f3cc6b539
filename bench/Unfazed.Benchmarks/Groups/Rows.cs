using System.Globalization;

namespace Unfazed.Benchmarks;

internal static class Rows
{
    /// <summary>10,000 numbers of up to six digits, with the given share unparsable.</summary>
    public static string[] Make(int failingPercent)
    {
        var random = new Random(2026);
        return [.. Enumerable.Range(0, 10_000).Select(
            i => i % 100 < failingPercent ? "x" : random.Next(1_000_000).ToString(CultureInfo.InvariantCulture))];
    }

    public static int Parse(string row) => int.Parse(row, CultureInfo.InvariantCulture);

    public static int? ParseOrNull(string row)
    {
        try
        {
            return Parse(row);
        }
        catch (FormatException)
        {
            return null;
        }
    }

    public static IEnumerable<string> Iterate(string[] rows)
    {
        foreach (string row in rows)
        {
            yield return row;
        }
    }
}
