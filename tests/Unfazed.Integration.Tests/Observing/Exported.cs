using System.Diagnostics;
using OpenTelemetry;
using OpenTelemetry.Metrics;
using OpenTelemetry.Trace;

namespace Unfazed.Tests.Observing;

/// <summary>What OpenTelemetry exports of the library's meter and activity source.</summary>
internal sealed class Exported : IDisposable
{
    private readonly List<Metric> _metrics = [];
    private readonly MeterProvider _meters;
    private readonly TracerProvider _tracers;

    public Exported()
    {
        var metrics = Sdk.CreateMeterProviderBuilder().AddInMemoryExporter(_metrics);
        var tracing = Sdk.CreateTracerProviderBuilder().AddInMemoryExporter(Spans).AddSource(App.Name);

        // begin-snippet: observing-open-telemetry
        metrics.AddMeter("Unfazed");
        tracing.AddSource("Unfazed");
        // end-snippet
        _meters = metrics.Build();
        _tracers = tracing.Build();
    }

    /// <summary>For the spans of the code around a run.</summary>
    public static ActivitySource App { get; } = new("Shop");

    public List<Activity> Spans { get; } = [];

    /// <summary>The instrument as it is now; none if it has no measurement.</summary>
    public Metric[] Collect(string instrument)
    {
        _metrics.Clear();
        _meters.ForceFlush();
        return [.. _metrics.Where(metric => metric.Name == instrument)];
    }

    /// <summary>Each series of a counter as "tag=value tag=value: sum", in order.</summary>
    public string[] Series(string counter, string containing = "")
    {
        List<string> series = [];
        foreach (var metric in Collect(counter))
        {
            Assert.Equal(MetricType.LongSum, metric.MetricType);
            foreach (var point in metric.GetMetricPoints())
            {
                List<string> tags = [];
                foreach (var (key, value) in point.Tags)
                {
                    tags.Add($"{key}={value}");
                }

                series.Add($"{string.Join(' ', tags)}: {point.GetSumLong()}");
            }
        }

        return [.. series.Where(line => line.Contains(containing, StringComparison.Ordinal)).Order(StringComparer.Ordinal)];
    }

    public void Dispose()
    {
        _meters.Dispose();
        _tracers.Dispose();
    }
}
