namespace Unfazed.Benchmarks;

/// <summary>The same pipeline with half the rows failing.</summary>
public class HalfFailing : Group
{
    private readonly string[] _rows = Rows.Make(failingPercent: 50);

    [Benchmark(Baseline = true)]
    public long Throwing() => Sum(_rows.AsFailable(OnError.Continue).Select(row => Rows.Parse(row)));

    [Benchmark]
    public long Bind() => Sum(_rows.AsFailable(OnError.Continue)
        .Bind(row => int.TryParse(row, out int x) ? Result.Success(x) : Result.Failure<int>(new FormatException())));

    private static long Sum(Failable<int> numbers) => numbers.Where(x => x % 3 != 0).Select(x => x * 2L).Aggregate(0L, (sum, x) => sum + x);
}
