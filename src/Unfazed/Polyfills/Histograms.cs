using System.Diagnostics.Metrics;

namespace Unfazed;

internal static class Histograms
{
    /// <summary>On .NET 8, an instrument cannot advise its listeners of buckets.</summary>
    public static Histogram<double> Create(Meter meter, string name, string unit, string description, double[] buckets) =>
#if NET9_0_OR_GREATER
        meter.CreateHistogram<double>(name, unit, description, tags: null, new() { HistogramBucketBoundaries = buckets });
#else
        meter.CreateHistogram<double>(name, unit, description);
#endif
}
