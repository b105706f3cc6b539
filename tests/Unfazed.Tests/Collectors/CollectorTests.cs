namespace Unfazed.Tests;

public class CollectorTests
{
    private static readonly string[] Words = ["pear", "fig", "plum", "Fig", "banana"];

    [Fact]
    public void Collections_hold_the_items()
    {
        Assert.Equal(Words, Words.Collect(c => c.ToList()));
        Assert.Equal(Words, Words.Collect(c => c.ToArray()));
        Assert.Equal(["pear", "fig", "plum", "banana"], Words.Collect(c => c.ToHashSet(StringComparer.OrdinalIgnoreCase)));
        Assert.Equal(",a,,b", new[] { null, "a", "", "b" }.Collect(c => c.Join(",")));
    }

    [Fact]
    public void Single_items_are_picked()
    {
        Assert.Equal((Option.Some("pear"), Option.Some("banana")), Words.Collect(c => c.Combine(c.First(), c.Last())));
        Assert.Equal(Option.Some("fig"), Words.Collect(c => c.MinBy(w => w.Length)));
        Assert.Equal(Option.Some("pear"), Words.Collect(c => c.MaxBy(w => w, Comparer<string>.Create((x, y) => x[0] - y[0]))));
        Assert.Equal(Option.Some(5), Items(10, 3, 2).Collect(c => c.Reduce((a, b) => a - b)));
        Assert.Equal(Option.Some<string>(null), new string[] { null }.Collect(c => c.First()));
    }

    [Fact]
    public void A_null_key_wins_MinBy_only_if_all_are_null()
    {
        Assert.Equal(Option.Some(2), Items(1, 2, 3, 4).Collect(c => c.MinBy(n => n % 2 == 0 ? n : (int?)null)));
        Assert.Equal(Option.Some(1), Items(1, 2).Collect(c => c.MinBy(_ => (string)null)));
    }

    [Fact]
    public void Numbers_are_summarized()
    {
        var statistics = Words.Collect(c => c.Statistics(w => w.Length));

        Assert.Equal((5L, 20, Option.Some(4.0)), Words.Collect(c => c.Combine(c.Count(), c.Sum(w => w.Length), c.Average(w => w.Length))));
        Assert.Equal("Count = 5, Sum = 20, Min = Some(3), Max = Some(6), Average = Some(4)", statistics.ToString());
        Assert.Equal(Option.Some(1m / 3), Items(1m, 0m, 0m).Collect(c => c.Average(n => n)));
        Assert.Equal(Option.Some(-1), Items(-2, -1).Collect(c => c.Statistics(n => n)).Max);
    }

    [Fact]
    public void Sums_are_checked_and_an_average_does_not_overflow()
    {
        int[] large = [int.MaxValue, int.MaxValue];

        Assert.Throws<OverflowException>(() => large.Collect(c => c.Sum(n => n)));
        Assert.Throws<OverflowException>(() => large.Collect(c => c.Statistics(n => n)));
        Assert.Equal(Option.Some<double>(int.MaxValue), large.Collect(c => c.Average(n => n)));
    }

    [Fact]
    public void No_item_gives_an_empty_collection_zero_or_None()
    {
        var c = Collector.For<int>();
        int[] none = [];

        Assert.All([c.ToList(), c.Top(2)], collector => Assert.Empty(none.Collect(collector)));
        Assert.All(
            [c.First(), c.Last(), c.MinBy(n => n), c.MaxBy(n => n), c.Reduce(Math.Max)],
            collector => Assert.False(none.Collect(collector).IsSome));
        Assert.All([c.ToDictionary(n => n, n => n), c.GroupBy(n => n, c.Sum(n => n))], collector => Assert.Empty(none.Collect(collector)));
        Assert.Equal((0L, 0, "", default), none.Collect(c.Combine(c.Count(), c.Sum(n => n), c.Join(","), c.Average(n => n))));
        Assert.Equal("Count = 0, Sum = 0, Min = None, Max = None, Average = None", none.Collect(c.Statistics(n => n)).ToString());
    }

    [Fact]
    public void Top_agrees_with_a_stable_sort()
    {
        var random = new Random(5);
        foreach (int count in new[] { 0, 1, 7, 100, int.MaxValue })
        {
            (int Key, int Index)[] items = [.. Enumerable.Range(0, 100).Select(index => (random.Next(10), index))];

            Assert.Equal(items.OrderByDescending(item => item.Key).Take(count), items.Collect(c => c.Top(count, item => item.Key)));
        }

        Assert.Equal([1, 2], Items(3, 1, 2).Collect(c => c.Top(2, Comparer<int>.Create((x, y) => y - x))));
        Assert.Throws<ArgumentOutOfRangeException>("count", () => Collector.For<int>().Top(-1));
    }

    [Fact]
    public void A_bad_key_gives_an_error_that_names_the_cause()
    {
        Assert.Contains("duplicate key '4'", Error(c => c.ToDictionary(w => w.Length, w => w)));
        Assert.Contains("ToDictionary returned null", Error(c => c.ToDictionary(_ => (string)null, w => w)));
        Assert.Contains("GroupBy returned null", Error(c => c.GroupBy(_ => (int?)null, c.Count())));
        Assert.Contains("null instead of a collector", Error<int>(_ => null));

        static string Error<TResult>(Func<Collectors<string>, Collector<string, TResult>> build) =>
            Assert.Throws<InvalidOperationException>(() => Words.Collect(build)).Message;
    }

    [Fact]
    public void Dictionaries_keep_their_comparer_and_merge_in_order()
    {
        var comparer = StringComparer.OrdinalIgnoreCase;

        Assert.Equal("fig+Fig", Words.Collect(c => c.ToDictionary(w => w, w => w, (a, b) => $"{a}+{b}", comparer))["FIG"]);
        Assert.Equal(2, Words.Collect(c => c.GroupBy(w => w, c.Count(), comparer))["FIG"]);
    }

    [Fact]
    public void Collectors_nest_and_read_the_source_once()
    {
        using var source = new StrictSequence<string>(Words);

        var byInitial = source.Collect(c => c.GroupBy(w => w[0], c.Partition(
            w => w.Contains('a'),
            c.SelectMany(w => w, letters => letters.GroupBy(letter => letter, letters.Count())),
            c.Where(w => w.Length > 3, c.Select(w => w.ToUpperInvariant(), upper => upper.Join("")).Then(text => $"<{text}>")))));

        Assert.Equal((3L, "<PLUM>", "<>"), (byInitial['b'].Matching['a'], byInitial['p'].Others, byInitial['f'].Others));
        Assert.Empty(Words.Collect(c => c.SelectMany(_ => (int[])null, n => n.ToList())));
    }

    [Fact]
    public void A_kept_collector_shares_nothing_between_runs()
    {
        var c = Collector.For<int>();
        var kept = c.Combine(c.ToList(), c.Top(1), c.Top(0), c.Sum(n => n));

        var (first, second) = (Items(5).Collect(kept), Items(1).Collect(kept));

        Assert.Equal([[5], [5], [1], [1]], new[] { first.Item1, first.Item2, second.Item1, second.Item2 });
        Assert.NotSame(first.Item3, second.Item3);
        Assert.Equal(1, second.Item4);
    }

    [Fact]
    public void Memory_does_not_grow_with_the_number_of_items() => Allocation.AssertNonePerItem(count =>
    {
        var c = Collector.For<int>();
        var summary = c.Combine(c.GroupBy(n => n % 10, c.Sum(n => n)), c.Top(5), c.Statistics(n => n), c.MaxBy(n => n));
        int[] items = [.. Enumerable.Range(0, count)];
        return () => items.Collect(summary);
    });

    private static T[] Items<T>(params T[] items) => items;
}
