using DotNext;
using LanguageExt;
using ZLinq;

namespace Unfazed.Benchmarks;

/// <summary>Parse, filter, map and fold 10,000 strings.</summary>
public class Pipelines : Group
{
    private static readonly ErrorPolicy Skip = OnError.Continue.For<FormatException>();
    private static readonly Func<string?, int> Parse = row => Rows.Parse(row!);
    private IEnumerable<string> _rows = [];

    [Params("Array", "List", "Iterator")]
    public string Source { get; set; } = "Array";

    [Params(0, 1)]
    public int FailingPercent { get; set; }

    // A hand-written loop and ZLinq both gain from knowing the source's type.
    [Benchmark(Baseline = true)]
    public long HandLoop() => _rows switch
    {
        string[] array => HandLoops.Sum(array),
        List<string> list => HandLoops.Sum(list),
        _ => HandLoops.Sum(_rows),
    };

    [Benchmark]
    public long Unfazed() =>
        _rows.AsFailable(Skip).Select(row => Rows.Parse(row)).Where(x => x % 3 != 0).Select(x => x * 2L).Aggregate(0L, (sum, x) => sum + x);

    [Benchmark]
    public long Linq() => _rows.Select(row => Rows.ParseOrNull(row)).Where(x => x is { } n && n % 3 != 0).Select(x => x!.Value * 2L)
        .Aggregate(0L, (sum, x) => sum + x);

    [Benchmark]
    public long ZLinq()
    {
        (Func<string, int?> parse, Func<int?, bool> keep, Func<int?, long> map, Func<long, long, long> fold) steps =
            (row => Rows.ParseOrNull(row), x => x is { } n && n % 3 != 0, x => x!.Value * 2L, (sum, x) => sum + x);
        return _rows switch
        {
            string[] array => array.AsValueEnumerable().Select(steps.parse).Where(steps.keep).Select(steps.map).Aggregate(0L, steps.fold),
            List<string> list => list.AsValueEnumerable().Select(steps.parse).Where(steps.keep).Select(steps.map).Aggregate(0L, steps.fold),
            _ => _rows.AsValueEnumerable().Select(steps.parse).Where(steps.keep).Select(steps.map).Aggregate(0L, steps.fold),
        };
    }

    [Benchmark]
    public long DotNext() => _rows.Select(row => Parse.TryInvoke(row))
        .Where(result => result.IsSuccessful && result.Value % 3 != 0).Select(result => result.Value * 2L)
            .Aggregate(0L, (sum, x) => sum + x);

    [Benchmark]
    public long CSharpFunctionalExtensions() => _rows.Select(row => global::CSharpFunctionalExtensions.Result.Try(() => Rows.Parse(row)))
        .Where(result => result.IsSuccess && result.Value % 3 != 0).Select(result => result.Value * 2L).Aggregate(0L, (sum, x) => sum + x);

    [Benchmark]
    public long LanguageExt() => _rows.Select(row => Prelude.Try(() => Rows.Parse(row)).ToOption()).Somes()
        .Where(x => x % 3 != 0).Select(x => x * 2L).Aggregate(0L, (sum, x) => sum + x);

    [Benchmark]
    public long FluentResults() => _rows.Select(row => global::FluentResults.Result.Try(() => Rows.Parse(row)))
        .Where(result => result.IsSuccess && result.Value % 3 != 0).Select(result => result.Value * 2L).Aggregate(0L, (sum, x) => sum + x);

    protected override void Prepare()
    {
        string[] rows = Rows.Make(FailingPercent);
        _rows = Source switch { "Array" => rows, "List" => rows.ToList(), _ => Rows.Iterate(rows) };
    }
}
