using System.Diagnostics;

namespace Unfazed.Benchmarks;

/// <summary>
/// Streams 1 and 10 million items, 1% of which throw. Each case has a process of its own, so that peak memory is its own.
/// </summary>
internal static class Scale
{
    private const int Repeats = 5;

    private static readonly string[] Source = Rows.Make(failingPercent: 1);

    public static void Run()
    {
        foreach (string mode in (string[])["sequential", "parallel", "async"])
        {
            var (few, many) = (ChildProcess.Ask<Cost>("stream", mode, "1000000"), ChildProcess.Ask<Cost>("stream", mode, "10000000"));
            Console.WriteLine($"{mode}: {Compare("ms", cost => cost.Milliseconds)}, "
                + $"peak working set {Compare("MB", cost => cost.PeakBytes / 1e6)}, live heap {Compare("kB", cost => cost.LiveBytes / 1e3)}");

            string Compare(string unit, Func<Cost, double> figure) =>
                $"{figure(few):N0} to {figure(many):N0} {unit} ({figure(many) / figure(few):0.00}x)";
        }
    }

    public static async Task<Cost> MeasureAsync(string mode, int count)
    {
        // Start-up would otherwise weigh on the short run, and hide a time that grows faster than the input.
        Jit.Settle(() => StreamAsync(mode, 10_000).Wait());
        List<double> times = [];
        Report report = default;
        while (times.Count < Repeats)
        {
            var clock = Stopwatch.StartNew();
            report = await StreamAsync(mode, count);
            times.Add(clock.Elapsed.TotalMilliseconds);
        }

        var cost = new Cost(times.Median(), Process.GetCurrentProcess().PeakWorkingSet64, GC.GetTotalMemory(forceFullCollection: true));
        return report.Failed == count / 100 && report.Succeeded == count - report.Failed && report.Failures.Count > 0
            ? cost
            : throw new InvalidOperationException($"Wrong totals: {report}");
    }

    private static async Task<Report> StreamAsync(string mode, int count)
    {
        var rows = Enumerable.Range(0, count).Select(i => Source[i % Source.Length]).AsFailable(OnError.Continue);
        return mode switch
        {
            "sequential" => rows.Select(Rows.Parse).ForEach(_ => { }),
            "parallel" => rows.InParallel().Select(Rows.Parse).ForEach(_ => { }),
            _ => await rows.SelectAsync((row, _) => ValueTask.FromResult(Rows.Parse(row)), maxConcurrency: 16).ForEachAsync(_ => { }),
        };
    }

    public sealed record Cost(double Milliseconds, long PeakBytes, long LiveBytes);
}
