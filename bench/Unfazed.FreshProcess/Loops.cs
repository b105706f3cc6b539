using System.Globalization;

namespace Unfazed.FreshProcess;

internal static class Loops
{
    public static long FourStages(IEnumerable<string> rows) => rows.AsFailable(OnError.Continue.For<FormatException>())
        .Select(row => Parse(row)).Where(x => x % 3 != 0).Select(x => x * 2L).Aggregate(0L, (sum, x) => sum + x);

    public static long FourStagesInLinq(IEnumerable<string> rows) =>
        rows.Select(row => ParseOrNull(row)).Where(x => x is { } n && n % 3 != 0).Select(x => x!.Value * 2L)
            .Aggregate(0L, (sum, x) => sum + x);

    public static long FourStagesByHand(IEnumerable<string> rows)
    {
        long sum = 0;
        foreach (string row in rows)
        {
            try
            {
                int x = Parse(row);
                sum += x % 3 != 0 ? x * 2L : 0;
            }
            catch (FormatException)
            {
            }
        }

        return sum;
    }

    public static long SevenStages(IEnumerable<string> rows) => rows.AsFailable(OnError.Continue).Where(row => row.Length > 0)
        .Bind(row => int.TryParse(row, out int x) ? Result.Success(x) : Result.Failure<int>(new FormatException()))
        .Where(x => x % 7 != 0).Select(x => x + 1).Take(8000).Select(x => x * 3L).Aggregate(0L, (sum, x) => sum + x);

    public static long SevenStagesInLinq(IEnumerable<string> rows) => rows.Where(row => row.Length > 0)
        .Select(row => int.TryParse(row, out int x) ? (int?)x : null)
        .Where(x => x is { } n && n % 7 != 0).Select(x => x!.Value + 1).Take(8000).Select(x => x * 3L).Aggregate(0L, (sum, x) => sum + x);

    private static int Parse(string row) => int.Parse(row, CultureInfo.InvariantCulture);

    private static int? ParseOrNull(string row)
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
}
