using System.Runtime.CompilerServices;

namespace Unfazed.Benchmarks;

internal static class DelegateLoops
{
    // Compiled with no profile, so that it calls the lambdas as a loop shared by many callers must.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static long Fold(
        IEnumerable<string> rows, Func<string, int> parse, Func<int, bool> keep, Func<int, long> map, Func<long, long, long> fold)
    {
        long sum = 0;
        if (rows is string[] array)
        {
            foreach (string row in array)
            {
                int x = parse(row);
                sum = keep(x) ? fold(sum, map(x)) : sum;
            }
        }
        else
        {
            foreach (string row in rows)
            {
                int x = parse(row);
                sum = keep(x) ? fold(sum, map(x)) : sum;
            }
        }

        return sum;
    }
}
