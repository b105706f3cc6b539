using System.Globalization;

namespace Unfazed.Benchmarks;

/// <summary>Parse CSV lines into records, filter them and use them, with and without the settings that the guides recommend.</summary>
public class CsvLines : Group
{
    private static readonly ErrorPolicy Skip = OnError.Continue.For<FormatException>();
    private static readonly CancellationTokenSource Stop = new();
    private string[] _lines = [];

    [Params(10_000, 40)]
    public int Lines { get; set; }

    [Benchmark(Baseline = true)]
    public long HandLoop()
    {
        long sum = 0;
        foreach (string line in _lines)
        {
            try
            {
                var order = Order.Parse(line);
                sum += order.Total > 10 ? order.Id : 0;
            }
            catch (FormatException)
            {
            }
        }

        return sum;
    }

    [Benchmark]
    public long Linq()
    {
        long sum = 0;
        foreach (var order in _lines.Select(ParseOrNull).Where(order => order is { Total: > 10 }))
        {
            sum += order!.Id;
        }

        return sum;
    }

    [Benchmark]
    public long Plain() => Sum(_lines.AsFailable(Skip));

    [Benchmark]
    public long Watched() => Sum(_lines.AsFailable(Skip).WithProgress(_ => { }).StopReadingOn(Stop.Token).MaxFailures(50, within: 1000));

    [Benchmark]
    public long Checkpointed() => Sum(_lines.AsFailable(Skip).WithCheckpoint(line => line, _ => { }));

    [Benchmark]
    public long Pausing() => Sum(_lines.AsFailable(Skip).PauseOnOutage());

    protected override void Prepare()
    {
        var random = new Random(2026);
        _lines = [.. Enumerable.Range(0, Lines).Select(
            id => FormattableString.Invariant($"{id},customer {random.Next(500)},{random.Next(100_000) / 100m}"))];
    }

    private static long Sum(Failable<string> lines)
    {
        long sum = 0;
        var report = lines.Select(Order.Parse).Where(order => order.Total > 10).ForEach(order => sum += order.Id);
        return sum + report.Failed;
    }

    private static Order? ParseOrNull(string line)
    {
        try
        {
            return Order.Parse(line);
        }
        catch (FormatException)
        {
            return null;
        }
    }

    private sealed record Order(int Id, string Customer, decimal Total)
    {
        public static Order Parse(string line)
        {
            string[] fields = line.Split(',');
            return new(Rows.Parse(fields[0]), fields[1], decimal.Parse(fields[2], CultureInfo.InvariantCulture));
        }
    }
}
