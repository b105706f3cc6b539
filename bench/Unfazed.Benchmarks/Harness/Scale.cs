using System.Diagnostics;

namespace Unfazed.Benchmarks;

/// <summary>
/// Streams 1 and 10 million items, 1% of which throw. Each case has a process of its own, so that peak memory is its own.
/// </summary>
internal static class Scale
{
    private const int Repeats = 3;

    private static readonly string[] Source = Rows.Make(failingPercent: 1);

    public static void Run()
    {
        foreach (string mode in (string[])["sequential", "parallel", "async"])
        {
            var pairs = Enumerable.Range(0, Repeats).Select(_ => (Few: Launch("1000000"), Many: Launch("10000000"))).ToList();
            Console.WriteLine($"{mode}: {Compare("ms", cost => cost.Milliseconds)}, "
                + $"peak working set {Compare("MB", cost => cost.PeakBytes / 1e6)}, "
                + $"live heap {Compare("kB", cost => cost.LiveBytes / 1e3)}");

            Cost Launch(string count) => ChildProcess.Ask<Cost>("stream", mode, count);

            string Compare(string unit, Func<Cost, double> figure)
            {
                var (few, many) = (pairs.Select(pair => figure(pair.Few)).Median(), pairs.Select(pair => figure(pair.Many)).Median());
                return $"{few:N0} to {many:N0} {unit} ({many / few:0.00}x)";
            }
        }
    }

    public static async Task<Cost> MeasureAsync(string mode, int count)
    {
        // Start-up would otherwise weigh on the short run, and hide a time that grows faster than the input.
        Jit.Settle(() => StreamAsync(mode, 10_000, atLastItem: () => { }).Wait());
        List<double> times = [];
        long liveBytes = 0;
        while (times.Count < Repeats)
        {
            var clock = Stopwatch.StartNew();
            await StreamAsync(mode, count, atLastItem: () =>
            {
                times.Add(clock.Elapsed.TotalMilliseconds);
                liveBytes = GC.GetTotalMemory(forceFullCollection: true);
            });
        }

        return new(times.Median(), Process.GetCurrentProcess().PeakWorkingSet64, liveBytes);
    }

    private static async Task StreamAsync(string mode, int count, Action atLastItem)
    {
        var rows = Read().AsFailable(OnError.Continue);
        var report = mode switch
        {
            "sequential" => rows.Select(Rows.Parse).ForEach(_ => { }),
            "parallel" => rows.InParallel().Select(Rows.Parse).ForEach(_ => { }),
            _ => await rows.SelectAsync(ParseLaterAsync, maxConcurrency: 16).ForEachAsync(_ => { }),
        };
        if (report.Failed != count / 100 || report.Succeeded != count - report.Failed)
        {
            throw new InvalidOperationException($"Wrong totals: {report}");
        }

        IEnumerable<string> Read()
        {
            for (int i = 0; i < count; i++)
            {
                yield return Source[i % Source.Length];
            }

            atLastItem();
        }
    }

    private static async ValueTask<int> ParseLaterAsync(string row, CancellationToken token)
    {
        await Task.Yield();
        return Rows.Parse(row);
    }

    public sealed record Cost(double Milliseconds, long PeakBytes, long LiveBytes);
}
