namespace Unfazed.Benchmarks;

/// <summary>Two to eight stages drawn from a seed, between the parse and the fold, so that no shape is special.</summary>
public class RandomShapes : Group
{
    private static readonly ErrorPolicy Skip = OnError.Continue.For<FormatException>();
    private static readonly Func<int, int>[] Maps = [x => x + 1, x => x ^ 5, x => Math.Abs(x - 9), x => checked(x + 3)];
    private static readonly Func<int, bool>[] Filters = [x => x % 11 != 0, x => x > 999, x => int.IsPositive(x)];

    private readonly string[] _rows = Rows.Make(failingPercent: 0);
    private Failable<int> _pipeline = null!;
    private IEnumerable<int> _query = [];
    private long _peeked;

    [Params(1, 2, 3, 4, 5, 6)]
    public int Seed { get; set; }

    [Benchmark(Baseline = true)]
    public long Linq() => _query.Aggregate(0L, (sum, x) => sum + x);

    [Benchmark]
    public long Unfazed() => _pipeline.Aggregate(0L, (sum, x) => sum + x);

    protected override void Prepare()
    {
        var random = new Random(Seed);
        _pipeline = _rows.AsFailable(Skip).Select(row => Rows.Parse(row));
        _query = _rows.Select(row => Rows.ParseOrNull(row) ?? 0);
        for (int stages = random.Next(2, 9); stages > 0; stages--)
        {
            var (map, filter, count) = (Maps[random.Next(Maps.Length)], Filters[random.Next(Filters.Length)], random.Next(1, 500));
            (_pipeline, _query) = random.Next(9) switch
            {
                0 or 1 => (_pipeline.Select(map), _query.Select(map)),
                2 or 3 => (_pipeline.Where(filter), _query.Where(filter)),
                4 => (_pipeline.Bind(x => Result.Success(x + 2)), _query.Select(x => x + 2)),
                5 => (_pipeline.Take(_rows.Length - count), _query.Take(_rows.Length - count)),
                6 => (_pipeline.Skip(count), _query.Skip(count)),
                7 => (_pipeline.TakeWhile(x => x >= 0), _query.TakeWhile(x => x >= 0)),
                _ => (_pipeline.Peek(x => _peeked += x), _query.Where(x => (_peeked += x) != -1)),
            };
        }
    }
}
