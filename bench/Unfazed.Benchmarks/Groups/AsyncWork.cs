namespace Unfazed.Benchmarks;

/// <summary>10,000 calls that each yield once, 16 at a time. They do nothing else, so all of the time is overhead.</summary>
public class AsyncWork : ConcurrentGroup
{
    private readonly int[] _items = [.. Enumerable.Range(1, 10_000)];
    private readonly long[] _results = new long[10_001];

    [Benchmark(Baseline = true)]
    public async Task<long> ParallelForEachAsync()
    {
        Array.Clear(_results);
        await Parallel.ForEachAsync(_items, new ParallelOptions { MaxDegreeOfParallelism = 16 }, StoreAsync);
        return _results.Sum();
    }

    [Benchmark]
    public async Task<long> ForEachAsync()
    {
        Array.Clear(_results);
        _ = await _items.AsFailable(OnError.Continue).ForEachAsync(StoreAsync, maxConcurrency: 16);
        return _results.Sum();
    }

    [Benchmark]
    public ValueTask<long> SelectAsync() =>
        _items.AsFailable(OnError.Continue).SelectAsync(DoubleAsync, maxConcurrency: 16).AggregateAsync(0L, (sum, x) => sum + x);

    private static async ValueTask<long> DoubleAsync(int item, CancellationToken token)
    {
        await Task.Yield();
        return item * 2L;
    }

    private async ValueTask StoreAsync(int item, CancellationToken token)
    {
        await Task.Yield();
        _results[item] = item * 2L;
    }
}
