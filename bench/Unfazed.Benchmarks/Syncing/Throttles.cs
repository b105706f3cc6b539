using System.Diagnostics;

namespace Unfazed.Benchmarks;

/// <summary>How near <c>Throttle</c> comes to its rate on the real clock. Each call notes the time at which it begins.</summary>
internal static class Throttles
{
    private static readonly TimeSpan Second = TimeSpan.FromSeconds(1);

    private static readonly (string Name, Func<Failable<int>, Action<int>, ValueTask<Report>> Run)[] Kinds =
    [
        ("sync", (items, note) => new(items.ForEach(note))),
        ("async", (items, note) => items.ForEachAsync((item, _) => CallAsync(item, note), maxConcurrency: 1)),
        ("async, 8 at once", (items, note) => items.ForEachAsync((item, _) => CallAsync(item, note), maxConcurrency: 8)),
    ];

    public static async Task RunAsync()
    {
        await DryRunAsync();
        foreach (int rate in (int[])[5, 50, 200, 1000, 5000, 20_000])
        {
            foreach (var (name, run) in Kinds)
            {
                double[] starts = await StartsAsync(run, rate, count: (5 * rate) + 1);
                double reached = (starts.Length - 1) / (starts[^1] - starts[0]) / rate;
                Console.WriteLine($"{rate,6} a second, {name,-18}{reached,8:P1} of the rate, "
                    + $"at most {MostIn(starts, 1)} in a second and {MostIn(starts, 0.1)} in a tenth");
            }
        }
    }

    public static async Task DryRunAsync()
    {
        foreach (var (_, run) in Kinds)
        {
            await StartsAsync(run, rate: 1000, count: 100);
        }
    }

    private static async ValueTask CallAsync(int item, Action<int> note)
    {
        note(item);
        await Task.Yield();
    }

    private static async Task<double[]> StartsAsync(Func<Failable<int>, Action<int>, ValueTask<Report>> run, int rate, int count)
    {
        double[] starts = new double[count];
        var clock = Stopwatch.StartNew();
        var items = Enumerable.Range(0, count).AsFailable(OnError.Throw).Throttle(rate, Second);
        await run(items, item => starts[item] = clock.Elapsed.TotalSeconds);
        Array.Sort(starts);
        return starts[0] > 0 ? starts : throw new InvalidOperationException("An item got no call.");
    }

    private static int MostIn(double[] starts, double seconds)
    {
        int most = 0;
        for (int first = 0, last = 0; last < starts.Length; last++)
        {
            while (starts[last] - starts[first] >= seconds)
            {
                first++;
            }

            most = Math.Max(most, last - first + 1);
        }

        return most;
    }
}
