namespace Unfazed.Benchmarks;

/// <summary>A longer pipeline, with <c>Bind</c> and <c>Take</c>.</summary>
public class SevenStages : Group
{
    private const int Wanted = 8000;

    private static readonly ErrorPolicy Skip = OnError.Continue.For<FormatException>();
    private readonly string[] _rows = Rows.Make(failingPercent: 0);

    [Benchmark(Baseline = true)]
    public long HandLoop()
    {
        long sum = 0;
        int taken = 0;
        foreach (string row in _rows)
        {
            try
            {
                if (row.Length > 0 && int.TryParse(row, out int x) && x % 7 != 0)
                {
                    sum += (x + 1) * 3L;
                    if (++taken == Wanted)
                    {
                        break;
                    }
                }
            }
            catch (FormatException)
            {
            }
        }

        return sum;
    }

    [Benchmark]
    public long Unfazed() => _rows.AsFailable(Skip).Where(row => row.Length > 0)
        .Bind(row => int.TryParse(row, out int x) ? Result.Success(x) : Result.Failure<int>(new FormatException()))
        .Where(x => x % 7 != 0).Select(x => x + 1).Take(Wanted).Select(x => x * 3L).Aggregate(0L, (sum, x) => sum + x);

    [Benchmark]
    public long Linq() => _rows.Where(row => row.Length > 0).Select(row => int.TryParse(row, out int x) ? (int?)x : null)
        .Where(x => x is { } n && n % 7 != 0).Select(x => x!.Value + 1).Take(Wanted).Select(x => x * 3L).Aggregate(0L, (sum, x) => sum + x);
}
