using System.Diagnostics;

namespace Unfazed.Benchmarks;

/// <summary>Bulk calls that refuse one item in a hundred: their time beside a hand-written loop, and the memory of a long run.</summary>
internal static class BulkCalls
{
    private const int Repeats = 5;
    private const int Latency = 20;

    private static readonly (string Name, Func<IEnumerable<int>, Shape, Task<long>> Run)[] Contenders =
    [
        ("Chunk and Parallel.ForEachAsync", ParallelLoopAsync),
        ("InChunks ForEachAsync", ForEachAsync),
        ("InChunks BindAsync", BindAsync),
    ];

    public static async Task RunAsync()
    {
        await DryRunAsync();
        foreach (var shape in (Shape[])[new(Size: 100, Concurrency: 4, Latency), new(Size: 500, Concurrency: 16, Latency)])
        {
            var seconds = await TimeAsync(shape, count: 100 * shape.Size * shape.Concurrency, Repeats);
            Console.WriteLine(shape);
            foreach (var (index, (name, _)) in Contenders.Index())
            {
                Console.WriteLine($"  {name,-34}{seconds[index],6:0.00} s{seconds[index] / seconds[0],7:0.000}x");
            }
        }

        // Each has a process of its own, so that peak memory is its own.
        foreach (string count in (string[])["1000000", "10000000"])
        {
            var runs = Enumerable.Range(0, Repeats).Select(_ => ChildProcess.Ask<Memory>("bulk", count)).ToList();
            Console.WriteLine($"{count} items: peak working set {runs.Select(run => run.PeakBytes / 1e6).Median():N1} MB, "
                + $"live heap {runs.Select(run => run.LiveBytes / 1e3).Median():N0} kB");
        }
    }

    public static Task DryRunAsync() => TimeAsync(new(Size: 100, Concurrency: 4, Latency: 1), count: 2000, repeats: 1);

    public static async Task<Memory> MeasureMemoryAsync(int count)
    {
        long liveBytes = 0;
        Verify(await BindAsync(Read(), new(Size: 100, Concurrency: 4, Latency: 0)), count);
        return new(Process.GetCurrentProcess().PeakWorkingSet64, liveBytes);

        IEnumerable<int> Read()
        {
            for (int id = 0; id < count; id++)
            {
                yield return id;
            }

            liveBytes = GC.GetTotalMemory(forceFullCollection: true);
        }
    }

    /// <summary>The median seconds of each contender. They take turns, so that a slow minute is slow for all.</summary>
    private static async Task<double[]> TimeAsync(Shape shape, int count, int repeats)
    {
        var times = Array.ConvertAll(Contenders, _ => new List<double>());
        for (int turn = 0; turn < repeats * Contenders.Length; turn++)
        {
            var clock = Stopwatch.StartNew();
            Verify(await Contenders[turn % Contenders.Length].Run(Enumerable.Range(0, count), shape), count);
            times[turn % Contenders.Length].Add(clock.Elapsed.TotalSeconds);
        }

        return Array.ConvertAll(times, Statistics.Median);
    }

    private static void Verify(long refused, int count)
    {
        if (refused != count / 100)
        {
            throw new InvalidOperationException($"{refused} of {count} items were refused.");
        }
    }

    private static async Task<long> ParallelLoopAsync(IEnumerable<int> ids, Shape shape)
    {
        long refused = 0;
        await Parallel.ForEachAsync(ids.Chunk(shape.Size), new ParallelOptions { MaxDegreeOfParallelism = shape.Concurrency },
            async (chunk, token) => Interlocked.Add(ref refused, (await shape.CallAsync(chunk, token)).Count(isStored => !isStored)));
        return refused;
    }

    private static async Task<long> ForEachAsync(IEnumerable<int> ids, Shape shape)
    {
        long refused = 0;
        await ids.AsFailable(OnError.Throw).InChunks(shape.Size).ForEachAsync(
            async (chunk, token) => Interlocked.Add(ref refused, (await shape.CallAsync(chunk, token)).Count(isStored => !isStored)),
            shape.Concurrency);
        return refused;
    }

    private static async Task<long> BindAsync(IEnumerable<int> ids, Shape shape) =>
        (await ids.AsFailable(OnError.Continue).InChunks(shape.Size)
            .BindAsync(async (chunk, token) => Array.ConvertAll(await shape.CallAsync(chunk, token), ToResult), shape.Concurrency)
            .RunAsync()).Failed;

    private static Result<bool> ToResult(bool isStored) =>
        isStored ? Result.Success(true) : Result.Failure<bool>(new InvalidDataException("Refused."));

    public sealed record Memory(long PeakBytes, long LiveBytes);

    private sealed record Shape(int Size, int Concurrency, int Latency)
    {
        /// <summary>Whether each item was stored.</summary>
        public async Task<bool[]> CallAsync(IReadOnlyList<int> ids, CancellationToken token)
        {
            await Task.Delay(Latency, token).ConfigureAwait(ConfigureAwaitOptions.ForceYielding);
            return [.. ids.Select(id => id % 100 != 37)];
        }
    }
}
