namespace Unfazed.Benchmarks;

/// <summary>Four stages whose lambdas read objects. Each could throw, so none is inlined.</summary>
public class ObjectRows : Group
{
    private static readonly ErrorPolicy Skip = OnError.Continue.For<FormatException>();
    private readonly Line[] _lines = [.. Rows.Make(failingPercent: 0).Select((row, i) => new Line(row, new(i % 5 != 0, 1 + (i % 9))))];

    [Benchmark(Baseline = true)]
    public long HandLoop()
    {
        long sum = 0;
        foreach (var line in _lines)
        {
            try
            {
                if (line.Product.IsActive)
                {
                    sum = checked(sum + checked((long)Rows.Parse(line.Quantity) * line.Product.Price));
                }
            }
            catch (FormatException)
            {
            }
        }

        return sum;
    }

    [Benchmark]
    public long Unfazed() => _lines.AsFailable(Skip).Where(line => line.Product.IsActive)
        .Select(line => (Quantity: Rows.Parse(line.Quantity), line.Product)).Select(x => checked((long)x.Quantity * x.Product.Price))
        .Aggregate(0L, (sum, x) => checked(sum + x));

    [Benchmark]
    public long Linq() => _lines.Where(line => line.Product.IsActive)
        .Select(line => (Quantity: Rows.ParseOrNull(line.Quantity) ?? 0, line.Product))
        .Select(x => checked((long)x.Quantity * x.Product.Price))
        .Aggregate(0L, (sum, x) => checked(sum + x));

    private sealed record Product(bool IsActive, int Price);

    private sealed record Line(string Quantity, Product Product);
}
