using Polly;

namespace Unfazed.Benchmarks;

/// <summary>A retry whose first attempt succeeds.</summary>
public class Retries : Group
{
    private readonly Retry _retry = new();
    private readonly ResiliencePipeline _polly = new ResiliencePipelineBuilder().AddRetry(new()).Build();

    [Benchmark(Baseline = true)]
    public long Polly() => _polly.Execute(static () => 1000L);

    [Benchmark]
    public long Unfazed() => _retry.Get(static () => 1000L);
}

/// <summary>The same, async.</summary>
public class AsyncRetries : Group
{
    private readonly Retry _retry = new();
    private readonly ResiliencePipeline _polly = new ResiliencePipelineBuilder().AddRetry(new()).Build();

    [Benchmark(Baseline = true)]
    public ValueTask<long> Polly() => _polly.ExecuteAsync(static _ => ValueTask.FromResult(1000L));

    [Benchmark]
    public ValueTask<long> Unfazed() => _retry.GetAsync(static _ => ValueTask.FromResult(1000L));
}
