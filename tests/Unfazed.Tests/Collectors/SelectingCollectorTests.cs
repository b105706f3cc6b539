namespace Unfazed.Tests;

/// <summary>The collectors that keep some of the items, or stop early.</summary>
public class SelectingCollectorTests
{
    private static readonly Collectors<int> C = Collector.For<int>();

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(37)]
    [InlineData(5000)]
    public void They_agree_with_LINQ_alone_in_groups_and_in_parallel(int count)
    {
        var random = new Random(count);
        int[] items = [.. Enumerable.Range(0, count).Select(_ => random.Next(1000))];
        var backwards = Comparer<int>.Create((x, y) => x == y ? 0 : x < y ? int.MaxValue : int.MinValue);

        foreach (int n in new[] { 0, 1, 3, 2000, int.MaxValue })
        {
            Check(C.Take(n), all => all.Take(n));
            Check(C.TakeLast(n), all => all.TakeLast(n));
            Check(C.DistinctBy(x => x % 50, C.Take(n)), all => all.DistinctBy(x => x % 50).Take(n));
            Check(C.CreateUntil(() => new List<int>(), (list, x) => [.. list, x], list => list.Count >= n % 99, list => list),
                all => all.Take(n % 99));
        }

        Check(C.AllMinBy(x => x % 10), all => all.GroupBy(x => x % 10).MinBy(group => group.Key).OrEmpty());
        Check(C.AllMaxBy(x => x % 10), all => all.GroupBy(x => x % 10).MaxBy(group => group.Key).OrEmpty());
        Check(C.AllMinBy(x => x % 10, backwards), all => all.GroupBy(x => x % 10).MaxBy(group => group.Key).OrEmpty());
        Check(C.OnlyOrNone().Then(only => only.AsEnumerable().ToList()), all => all.Length == 1 ? all : []);
        Check(
            C.ReduceUntil((a, b) => a + b, sum => sum > 9000).Then(sum => sum.AsEnumerable().ToList()),
            all => all.Length == 0 ? [] : [all.Aggregate((a, b) => a > 9000 ? a : a + b)]);

        void Check(Collector<int, List<int>> collector, Func<int[], IEnumerable<int>> model)
        {
            var both = C.Combine(collector, C.GroupBy(x => x % 3, collector));
            foreach (var (whole, groups) in new[] { items.Collect(both), items.AsParallel().AsOrdered().Collect(both) })
            {
                Assert.Equal(model(items), whole);
                Assert.All(items.GroupBy(x => x % 3), group => Assert.Equal(model([.. group]), groups[group.Key]));
            }
        }
    }

    [Fact]
    public void Reading_stops_at_the_item_that_settles_the_result()
    {
        Assert.Equal([0, 3], [ItemsRead(C.Take(0)), ItemsRead(C.Take(3))]);
        Assert.Equal([0, 2], [ItemsRead(C.TakeLast(0)), ItemsRead(C.OnlyOrNone())]);
        Assert.Equal([0, 10], [ItemsRead(C.DistinctBy(x => x, C.Take(0))), ItemsRead(C.DistinctBy(x => x / 10, C.Take(2)))]);
        Assert.Equal([1, 4], [ItemsRead(C.ReduceUntil(Add, _ => true)), ItemsRead(C.ReduceUntil(Add, sum => sum >= 10))]);
        Assert.Equal(0, ItemsRead(C.CreateUntil(() => 0, Add, _ => true, sum => sum)));
        Assert.Equal(4, ItemsRead(C.CreateUntil(() => 0, Add, sum => sum >= 10, sum => sum)));

        static int Add(int a, int b) => a + b;

        static int ItemsRead<TResult>(Collector<int, TResult> collector)
        {
            using var endless = new StrictSequence<int>(Enumerable.Range(1, int.MaxValue));
            Assert.Equivalent(endless.Collect(collector), Enumerable.Range(1, int.MaxValue).AsParallel().AsOrdered().Collect(collector));
            return endless.Read;
        }
    }

    [Fact]
    public void Null_keys_tie_only_when_all_are_null_and_are_one_distinct_key()
    {
        string[] names = [null, "b", "A", null, "a", "B"];
        var ignoreCase = StringComparer.OrdinalIgnoreCase;

        Assert.Equal(["A", "a"], names.Collect(c => c.AllMinBy(name => name, ignoreCase)));
        Assert.Equal(["b", "B"], names.Collect(c => c.AllMaxBy(name => name, ignoreCase)));
        Assert.Equal(names, names.Collect(c => c.AllMaxBy(_ => (string)null)));
        Assert.Equal([null, "b", "A"], names.Collect(c => c.DistinctBy(name => name, c.ToList(), ignoreCase)));
        Assert.Equal(Option.Some<string>(null), names.Take(1).Collect(c => c.OnlyOrNone()));
    }

    [Fact]
    public void A_negative_count_is_refused()
    {
        Assert.Throws<ArgumentOutOfRangeException>("count", () => C.Take(-1));
        Assert.Throws<ArgumentOutOfRangeException>("count", () => C.TakeLast(-1));
    }
}
