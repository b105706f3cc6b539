namespace Unfazed.Benchmarks;

/// <summary>The four stages on so few items that most of the time is the cost of a run.</summary>
public class EightItems : Group
{
    private static readonly ErrorPolicy Skip = OnError.Continue.For<FormatException>();
    private readonly string[] _rows = Rows.Make(failingPercent: 0)[..8];

    [Benchmark]
    public long HandLoop() => HandLoops.Sum(_rows);

    [Benchmark]
    public long Unfazed() =>
        _rows.AsFailable(Skip).Select(row => Rows.Parse(row)).Where(x => x % 3 != 0).Select(x => x * 2L).Aggregate(0L, (sum, x) => sum + x);

    [Benchmark(Baseline = true)]
    public long Linq() => _rows.Select(row => Rows.ParseOrNull(row)).Where(x => x is { } n && n % 3 != 0).Select(x => x!.Value * 2L)
        .Aggregate(0L, (sum, x) => sum + x);
}
