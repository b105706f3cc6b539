namespace Unfazed.Benchmarks;

/// <summary>The pipeline with no failures, written in other ways.</summary>
public class PipelineShapes : Group
{
    private static readonly ErrorPolicy Skip = OnError.Continue.For<FormatException>();
    private static readonly CancellationTokenSource Stop = new();
    private IEnumerable<string> _rows = [];

    [Params("Array", "Iterator")]
    public string Source { get; set; } = "Array";

    [Benchmark(Baseline = true)]
    public long HandLoop() => _rows is string[] array ? HandLoops.Sum(array) : HandLoops.Sum(_rows);

    /// <summary>A loop that takes the lambdas and does nothing but call them.</summary>
    [Benchmark]
    public long BareDelegates() => DelegateLoops.Fold(_rows, row => Rows.Parse(row), x => x % 3 != 0, x => x * 2L, (sum, x) => sum + x);

    [Benchmark]
    public long Plain() => Sum(Parsed(_rows.AsFailable(Skip)));

    [Benchmark]
    public long WithCancellation() => Sum(Parsed(_rows.AsFailable(Skip).WithCancellation(Stop.Token)));

    [Benchmark]
    public long WithLabel() => Sum(Parsed(_rows.AsFailable(Skip, label: row => row)));

    [Benchmark]
    public long WithBind() => Sum(_rows.AsFailable(Skip).Bind(row => Result.Success(Rows.Parse(row))));

    [Benchmark]
    public long WithTake() => Sum(Parsed(_rows.AsFailable(Skip)).Take(int.MaxValue));

    protected override void Prepare() => _rows = Source == "Array" ? Rows.Make(0) : Rows.Iterate(Rows.Make(0));

    private static Failable<int> Parsed(Failable<string> rows) => rows.Select(row => Rows.Parse(row));

    private static long Sum(Failable<int> numbers) => numbers.Where(x => x % 3 != 0).Select(x => x * 2L).Aggregate(0L, (sum, x) => sum + x);
}
