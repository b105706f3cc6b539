namespace Unfazed.Tests;

public class CollectorRecipes
{
    private readonly Order[] _orders = [new("Oslo", 10), new("Rome", 5), new("Oslo", 30)];

    [Fact]
    public void Count_and_sum_by_group()
    {
        var orders = _orders;

        // begin-snippet: collect-groups
        Dictionary<string, (long Count, decimal Total)> byCity =
            orders.Collect(c => c.GroupBy(o => o.City, c.Combine(c.Count(), c.Sum(o => o.Total))));
        // end-snippet

        Assert.Equal(new() { ["Oslo"] = (2, 40), ["Rome"] = (1, 5) }, byCity);
    }

    [Fact]
    public void Keep_a_few_items_of_each_group()
    {
        Order[] orders = [.. _orders, new("Oslo", 30), new("Oslo", 7)];

        // begin-snippet: collect-per-group
        Dictionary<string, List<Order>> latest = orders.Collect(c => c.GroupBy(o => o.City, c.TakeLast(2)));
        Dictionary<string, List<Order>> largest = orders.Collect(c => c.GroupBy(o => o.City, c.AllMaxBy(o => o.Total)));
        long cities = orders.Collect(c => c.DistinctBy(o => o.City, c.Count()));
        // end-snippet

        Assert.Equal(orders[3..], latest["Oslo"]);
        Assert.Equal(orders[2..4], largest["Oslo"]);
        Assert.Equal(2, cities);
    }

    [Fact]
    public void Stop_reading_when_the_answer_is_known()
    {
        var fileSizes = Enumerable.Range(1, int.MaxValue).Select(_ => 400L);

        // begin-snippet: collect-until
        bool isOverQuota = fileSizes.Collect(c => c.CreateUntil(
            start: () => 0L,
            add: (total, size) => total + size,
            isDone: total => total > 1000,   // reads no further
            finish: total => total > 1000));
        // end-snippet

        Assert.True(isOverQuota);
    }

    [Fact]
    public async Task Keep_a_collector_and_run_it_on_any_source()
    {
        var (orders, stream, token) = (_orders, _orders.ToAsyncEnumerable(), TestContext.Current.CancellationToken);

        // begin-snippet: collect-reuse
        Collector<Order, List<Order>> largest = Collector.For<Order>().Top(2, o => o.Total);

        List<Order> fromList = orders.Collect(largest);
        List<Order> fromQuery = orders.AsParallel().AsOrdered().Collect(largest);
        List<Order> fromStream = await stream.CollectAsync(largest, token);
        // end-snippet

        Assert.All([fromList, fromQuery, fromStream], top => Assert.Equal([orders[2], orders[0]], top));
    }

    [Fact]
    public void Write_a_collector_that_gives_null_for_no_item()
    {
        string?[] names = ["a", null, "b"];
        List<List<string?>?> saved = [];

        // begin-snippet: recipe-15
        var listOrNull = Collector.For<string?>().Create(
            start: () => new List<string?>(),
            add: (list, name) => { list.Add(name); return list; },
            merge: (earlier, later) => { earlier.AddRange(later); return earlier; },
            finish: list => list.Count == 0 ? null : list);

        int id = names.Collect(listOrNull.Then(Save));
        // end-snippet

        Assert.Equal(names, saved[id]);
        Assert.Equal(names, names.AsParallel().AsOrdered().Collect(listOrNull));
        Assert.Null(names.Take(0).AsParallel().Collect(listOrNull));

        int Save(List<string?>? list)
        {
            saved.Add(list);
            return saved.Count - 1;
        }
    }

    [Fact]
    public void Split_in_one_pass_into_two_kinds_of_collection()
    {
        using var settings = new StrictSequence<KeyValuePair<string, string?>>([new("host", "db"), new("port", null)]);

        // begin-snippet: recipe-18
        var (present, missing) = settings.Collect(c => c.Partition(
            entry => entry.Value is not null,
            c.ToDictionary(entry => entry.Key, entry => entry.Value),
            c.Select(entry => entry.Key, keys => keys.ToList())));
        // end-snippet

        Assert.Equal(new() { ["host"] = "db" }, present);
        Assert.Equal(["port"], missing);
    }

    private sealed record Order(string City, decimal Total);
}
