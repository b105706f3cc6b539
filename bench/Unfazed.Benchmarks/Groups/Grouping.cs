namespace Unfazed.Benchmarks;

/// <summary>Sum 10,000 sales by 100 shops.</summary>
public class Grouping : Group
{
    private readonly Sale[] _sales = [.. Rows.Make(0).Select(Rows.Parse).Select(x => new Sale(x % 100, x))];

    [Benchmark(Baseline = true)]
    public Dictionary<int, long> GroupBy() =>
        _sales.GroupBy(sale => sale.Shop).ToDictionary(shop => shop.Key, shop => shop.Sum(sale => sale.Cents));

    [Benchmark]
    public Dictionary<int, long> AggregateBy() =>
        _sales.AggregateBy(sale => sale.Shop, 0L, (sum, sale) => checked(sum + sale.Cents)).ToDictionary();

    [Benchmark]
    public Dictionary<int, long> Unfazed() => _sales.Collect(c => c.GroupBy(sale => sale.Shop, c.Sum(sale => sale.Cents)));

    private sealed record Sale(int Shop, long Cents);
}
