using System.Globalization;

namespace Unfazed.FreshProcess;

internal static class Loops
{
    public static long FourStages(IEnumerable<string> rows) => rows.AsFailable(OnError.Continue.For<FormatException>())
        .Select(row => Parse(row)).Where(x => x % 3 != 0).Select(x => x * 2L).Aggregate(0L, (sum, x) => sum + x);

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

    private static int Parse(string row) => int.Parse(row, CultureInfo.InvariantCulture);
}
