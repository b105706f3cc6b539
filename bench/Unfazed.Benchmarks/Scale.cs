using System.Diagnostics;

namespace Unfazed.Benchmarks;

/// <summary>
/// Streams 1 and 10 million items, 1% of which throw. Each case has a process of its own, so that peak memory is its own.
/// </summary>
internal static class Scale
{
    public static async Task RunAsync(string[] arguments)
    {
        if (arguments is [var mode, var count])
        {
            await MeasureAsync(mode, Rows.Parse(count));
            return;
        }

        string[] modes = ["sequential", "parallel", "async"], sizes = ["1000000", "10000000"];
        foreach (string[] command in from each in modes from size in sizes select new[] { "scale", each, size })
        {
            using var child = Process.Start(Environment.ProcessPath!, command);
            await child.WaitForExitAsync();
        }
    }

    private static async Task MeasureAsync(string mode, int count)
    {
        string[] rows = Rows.Make(failingPercent: 1);
        var source = Enumerable.Range(0, count).Select(i => rows[i % rows.Length]).AsFailable(OnError.Continue);
        var clock = Stopwatch.StartNew();
        var report = mode switch
        {
            "sequential" => source.Select(Rows.Parse).ForEach(_ => { }),
            "parallel" => source.InParallel().Select(Rows.Parse).ForEach(_ => { }),
            _ => await source.SelectAsync((row, _) => ValueTask.FromResult(Rows.Parse(row)), maxConcurrency: 16).ForEachAsync(_ => { }),
        };

        Console.WriteLine(
            $"{mode,-10} {report.Succeeded + report.Failed,10:N0} items, {report.Failed,7:N0} failed: {clock.ElapsedMilliseconds,6} ms, "
            + $"peak working set {Process.GetCurrentProcess().PeakWorkingSet64 >> 20} MB, live heap {GC.GetTotalMemory(true) >> 10} KB");
        GC.KeepAlive(report.Failures);
    }
}
