using System.Runtime.CompilerServices;

namespace Unfazed.Benchmarks;

/// <summary>The pipeline over an array with no failures, written in other ways.</summary>
public class PipelineShapes : Group
{
    private static readonly ErrorPolicy Skip = OnError.Continue.For<FormatException>();
    private static readonly CancellationTokenSource Stop = new();
    private readonly string[] _rows = Rows.Make(0);

    [Benchmark(Baseline = true)]
    public long HandLoop() => HandLoops.Sum(_rows);

    /// <summary>The least that a library which takes these lambdas can cost.</summary>
    [Benchmark]
    public long BareDelegates() => Call(_rows, row => Rows.Parse(row), x => x % 3 != 0, x => x * 2L, (sum, x) => sum + x);

    [Benchmark]
    public long Plain() => Sum(Parsed(_rows.AsFailable(Skip)));

    [Benchmark]
    public long WithCancellation() => Sum(Parsed(_rows.AsFailable(Skip).WithCancellation(Stop.Token)));

    [Benchmark]
    public long WithBind() => Sum(_rows.AsFailable(Skip).Bind(row => Result.Success(Rows.Parse(row))));

    [Benchmark]
    public long WithTake() => Sum(Parsed(_rows.AsFailable(Skip)).Take(int.MaxValue));

    private static Failable<int> Parsed(Failable<string> rows) => rows.Select(row => Rows.Parse(row));

    private static long Sum(Failable<int> numbers) => numbers.Where(x => x % 3 != 0).Select(x => x * 2L).Aggregate(0L, (sum, x) => sum + x);

    // Compiled with no profile, so that it calls the lambdas as a loop shared by many callers must.
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static long Call(string[] rows, Func<string, int> parse, Func<int, bool> keep, Func<int, long> map, Func<long, long, long> fold)
    {
        long sum = 0;
        foreach (string row in rows)
        {
            int x = parse(row);
            if (keep(x))
            {
                sum = fold(sum, map(x));
            }
        }

        return sum;
    }
}
