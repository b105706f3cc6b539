namespace Unfazed.Benchmarks;

/// <summary>2,000 items of about 10 µs each, in order, on every processor.</summary>
public class ParallelWork : ConcurrentGroup
{
    private readonly int[] _items = [.. Enumerable.Range(1, 2000)];

    [Benchmark(Baseline = true)]
    public long Plinq() => Fingerprint(_items.AsParallel().AsOrdered().Select(Work).ToList());

    [Benchmark]
    public long Unfazed() => Fingerprint(_items.AsFailable(OnError.Continue).InParallel().Select(Work).ToList());

    /// <summary>Shows what an item costs.</summary>
    [Benchmark]
    public long OneThread() => Fingerprint([.. _items.Select(Work)]);

    private static long Fingerprint(List<long> values) => values.Aggregate(0L, (hash, x) => (hash * 31) + x);

    private static long Work(int seed)
    {
        long x = seed;
        for (int i = 0; i < 7000; i++)
        {
            x = (x * 6364136223846793005) ^ (x >> 17);
        }

        return x;
    }
}
