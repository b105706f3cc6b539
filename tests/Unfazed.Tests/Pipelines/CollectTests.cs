namespace Unfazed.Tests;

public class CollectTests
{
    private static Failable<int> Parse(IEnumerable<string> rows) => rows.AsFailable(OnError.Continue).Select(int.Parse);

    public static TheoryData<string> Modes => ["sequential", "parallel", "async"];

    [Theory]
    [MemberData(nameof(Modes))]
    public async Task A_collector_gets_the_values_and_the_policy_still_covers_the_stages(string mode) =>
        Assert.Equal((2, 4), await Collect(mode, ["1", "x", "3"], c => c.Combine(c.Count(), c.Sum(x => x))));

    [Theory]
    [MemberData(nameof(Modes))]
    public async Task A_collector_that_is_done_stops_the_reading(string mode)
    {
        using var unread = new StrictSequence<string>(["1"]);

        Assert.Equal(Option.Some(1), await Collect(mode, Enumerable.InfiniteSequence(1, 1).Select(x => $"{x}"), c => c.First()));
        Assert.Empty(await Collect(mode, unread, c => c.Top(0)));
        Assert.Equal(0, unread.Opened);
    }

    [Theory]
    [MemberData(nameof(Modes))]
    public async Task A_collectors_failure_ends_the_run_with_the_earlier_ones_attached(string mode)
    {
        Exception adding = new IOException(), finishing = new IOException();

        Assert.Same(adding, await Throwing.CaughtAsync(() => Collect(mode, ["x", "1"], c => c.Sum<int>(_ => throw adding))));
        Assert.Same(finishing, await Throwing.CaughtAsync(() => Collect(mode, ["x"], c => c.Count().Then<int>(_ => throw finishing))));
        Assert.All([adding, finishing], thrown => Assert.IsType<FormatException>(Assert.Single(thrown.GetSuppressed())));
    }

    [Fact]
    public void The_policy_covers_the_stages_again_after_the_collector_has_run()
    {
        var pipeline = new[] { "1 x 3" }.AsFailable(OnError.Continue).SelectMany(row => row.Split(' ')).Select(int.Parse);

        Assert.Equal(4, pipeline.Collect(c => c.Sum(x => x)));
    }

    private static async Task<T> Collect<T>(string mode, IEnumerable<string> rows, Func<Collectors<int>, Collector<int, T>> build) =>
        mode switch
        {
            "async" => await Parse(rows).SelectAsync((x, _) => Task.FromResult(x)).CollectAsync(build),
            "parallel" => Parse(rows).InParallel(2).Select(x => x).Collect(build),
            _ => Parse(rows).Collect(build),
        };
}
