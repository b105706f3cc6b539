namespace Unfazed.Tests;

public class TerminalTests
{
    private static readonly string[] Rows = ["1", "x", "3", "4"];
    private readonly List<long> _failed = [];

    private Failable<int> Numbers => Rows.AsFailable(OnError.Continue).Select(int.Parse).OnFailure(failure => _failed.Add(failure.Index));

    private AsyncFailable<int> AsyncNumbers =>
        Rows.ToAsyncEnumerable().AsFailable(OnError.Continue).Select(int.Parse).OnFailure(failure => _failed.Add(failure.Index));

    [Fact]
    public async Task Terminals_that_read_everything_run_every_stage()
    {
        int[] values = [1, 3, 4];

        Assert.Equal(values, Numbers.ToList());
        Assert.Equal(values, Numbers.ToArray());
        Assert.Equal(values, Numbers.AsEnumerable());
        Assert.Equal(3, Numbers.Count());
        Assert.Equal(values, await AsyncNumbers.ToListAsync());
        Assert.Equal(values, await AsyncNumbers.ToArrayAsync());
        Assert.Equal(values, await AsyncNumbers.AsAsyncEnumerable().ToListAsync());
        Assert.Equal(3, await AsyncNumbers.CountAsync());
        Assert.Equal(Enumerable.Repeat(1L, 8), _failed);
    }

    [Fact]
    public async Task The_policy_covers_the_terminals_lambda()
    {
        static string Fold(string text, int x) => x == 3 ? throw new IOException() : text + x;

        Assert.Equal("014", Numbers.Aggregate("0", Fold));
        Assert.Equal("014", await AsyncNumbers.AggregateAsync("0", Fold));
        Report[] reports =
        [
            Numbers.ForEach(x => Fold("", x)),
            await AsyncNumbers.ForEachAsync(x => Fold("", x)),
            await Numbers.ForEachAsync((x, _) => Task.FromResult(Fold("", x))),
            await Numbers.ForEachAsync(async (x, _) => Fold("", await Task.FromResult(x)), maxConcurrency: 2),
        ];

        Assert.All(reports, report => Assert.Equal((2, "x 3"), (report.Succeeded, string.Join(' ', report.Failures.Select(f => f.Item)))));
    }

    [Fact]
    public async Task Searches_stop_at_the_answer_and_skip_items_that_fail()
    {
        Assert.Equal(Option.Some(1), Numbers.FirstOrNone());
        Assert.Equal(Option.Some(1), await AsyncNumbers.FirstOrNoneAsync());
        Assert.True(Numbers.Any() && await AsyncNumbers.AnyAsync());
        Assert.False(Numbers.All(x => x > 1) || await AsyncNumbers.AllAsync(x => x > 1));
        Assert.Empty(_failed);

        Assert.False(Numbers.Any(x => x > 4) || await AsyncNumbers.AnyAsync(x => x > 4));
        Assert.True(Numbers.All(x => 9 / (x - 3) != 0) && await AsyncNumbers.AllAsync(x => x > 0));
        Assert.Equal([1, 1, 1, 2, 1], _failed);
        Assert.Equal((Option.Some(3), Option.Some(3)), (Numbers.FirstOrNone(x => x > 1), await AsyncNumbers.FirstOrNoneAsync(x => x > 1)));
    }

    [Fact]
    public async Task Results_come_in_source_order_with_nothing_for_a_filtered_item()
    {
        static string Show(Result<int> result) => result.TryGetValue(out int x) ? $"{x}" : result.Error.GetType().Name;

        Assert.Equal(["1", "FormatException", "4"], Numbers.Where(x => x != 3).AsResults().Select(Show));
        Assert.Equal(["1", "FormatException", "4"], await AsyncNumbers.Where(x => x != 3).AsResults().Select(Show).ToListAsync());
    }

    [Fact]
    public async Task Type_and_null_filters_drop_without_failing()
    {
        object[] mixed = ["a", null, 1];
        int?[] numbers = [0, null, 2];

        Assert.Equal([1], mixed.AsFailable(OnError.Throw).OfType<int>().ToList());
        Assert.Equal(["a", 1], mixed.AsFailable(OnError.Throw).WhereNotNull().ToList());
        Assert.Equal([0, 2], numbers.AsFailable(OnError.Throw).WhereNotNull().ToList());
        Assert.Equal(["a", 1], await mixed.ToAsyncEnumerable().AsFailable(OnError.Throw).WhereNotNull().ToListAsync());
        Assert.Equal([0, 2], await numbers.ToAsyncEnumerable().AsFailable(OnError.Throw).WhereNotNull().ToListAsync());
        Assert.Equal([3], await Numbers.WhereAsync((x, _) => Task.FromResult(x < 4)).WhereAsync((x, _) => new(x > 1), 2).ToListAsync());
        Assert.Equal([4], await Numbers.WhereAsync((x, _) => new(x == 4)).ToListAsync());
    }

    [Fact]
    public void Every_order_of_Select_and_Where_gives_what_LINQ_gives_with_a_failure_in_the_middle()
    {
        for (int shape = 2; shape < 64; shape++)
        {
            var expected = Enumerable.Range(0, 30).Where(x => x != 4).Select(x => (object)x);
            var pipeline = Enumerable.Range(0, 30).Select(x => (object)x).AsFailable(OnError.Continue);
            foreach (var (i, bit) in Convert.ToString(shape, 2)[1..].Index())
            {
                object Checked(object x) => i == 0 && x is 4 ? throw new IOException() : x;
                Func<object, object> map = x => $"{Checked(x)}{i}";
                Func<object, bool> keep = x => int.Parse($"{Checked(x)}") % (7 + i) != 1;
                (expected, pipeline) =
                    bit == '0' ? (expected.Select(map), pipeline.Select(map)) : (expected.Where(keep), pipeline.Where(keep));
            }

            var batch = pipeline.ToBatch();

            Assert.Equal(expected, batch.Values);
            Assert.Equal((29, 4, 4), (batch.Report.Succeeded, Assert.Single(batch.Failures).Index, batch.Failures[0].Item));
        }
    }

    [Fact]
    public void A_pipeline_is_lazy_immutable_and_can_be_run_again()
    {
        List<int> source = [1];
        var all = source.AsFailable(OnError.Throw);
        var doubled = from x in all where x > 0 select x * 2;
        var lazy = doubled.AsEnumerable();

        source.Add(2);

        Assert.Equal([2, 4, 2, 4], lazy.Concat(lazy));
        Assert.Equal([1, 2], all.ToList());
    }

    [Fact]
    public void Endless_sources_inner_sequences_and_failures_stream()
    {
        var endless = Enumerable.InfiniteSequence(0, 1).AsFailable(OnError.Continue);

        Assert.Equal([0, 1], endless.SelectMany(_ => Enumerable.InfiniteSequence(0, 1)).AsEnumerable().Take(2));
        Assert.Equal(3, endless.Select<int>(_ => throw new IOException()).AsResults().Take(3).Count(result => !result.IsSuccess));
    }

    [Fact]
    public void Out_of_range_arguments_are_refused_at_the_call()
    {
        Assert.Throws<ArgumentOutOfRangeException>("count", () => Numbers.Take(-1));
        Assert.Throws<ArgumentOutOfRangeException>("count", () => Numbers.MaxFailures(-1));
        Assert.Throws<ArgumentOutOfRangeException>("maxConcurrency", () => Numbers.InParallel(0));
        Assert.Throws<ArgumentOutOfRangeException>("maxConcurrency", () => Numbers.SelectAsync((x, _) => Task.FromResult(x), 0));
        Assert.Throws<ArgumentOutOfRangeException>("maxConcurrency", () => Numbers.ForEachAsync((_, _) => Task.CompletedTask, -1).Now());
    }

    [Fact]
    public void Success_allocates_nothing_per_item() => Allocation.AssertNonePerItem(count =>
    {
        List<int> children = [1, 2];
        int[] items = new int[count];
        return () =>
        {
            var pipeline = items.AsFailable(OnError.Throw).Select(x => x + 1000).Where(x => x > 0).Bind(Result.Success)
                .SelectMany(_ => children).OfType<int>().Peek(_ => { }).Take(int.MaxValue);
            pipeline.Aggregate(0L, (sum, x) => sum + x);
            _ = pipeline.AsEnumerable().Sum();
            pipeline.SelectAsync((x, _) => ValueTask.FromResult(x)).Where(x => x > 0).CountAsync().Now();
            items.AsFailable(OnError.Throw).Select(x => x + 1000).Where(x => x > 0).Count();
        };
    });
}
