namespace Unfazed.Benchmarks;

internal static class Statistics
{
    public static double Median(this IEnumerable<double> values) => new BenchmarkDotNet.Mathematics.Statistics(values).Median;
}
