namespace Unfazed.Tests;

public class CollectorRunTests
{
    private static readonly Collectors<int> C = Collector.For<int>();

    private readonly FormatException _error = new();
    private readonly IOException _disposeError = new();

    [Fact]
    public void Reading_stops_when_all_collectors_are_done()
    {
        Assert.Equal(0, ItemsRead(C.Combine(C.Top(0), C.Where(_ => true, C.Top(0).Then(top => top.Count)))));
        Assert.Equal(1, ItemsRead(C.First()));
        Assert.Equal(1, ItemsRead(C.SelectMany(n => Enumerable.InfiniteSequence(n, 1), inner => inner.First())));
        Assert.Equal(4, ItemsRead(C.Combine(C.First(), C.Where(n => n == 3, C.First()))));
        Assert.Equal(6, ItemsRead(C.Partition(n => n < 5, C.First(), C.First())));
        Assert.Equal(6, ItemsRead(C.Partition(n => n >= 5, C.First(), C.First())));
        Assert.Equal(10, ItemsRead(C.Combine(C.First(), C.Count())));

        static int ItemsRead<TResult>(Collector<int, TResult> collector)
        {
            using var source = new StrictSequence<int>(Enumerable.Range(0, 10));
            source.Collect(collector);
            return source.Read;
        }
    }

    [Fact]
    public void A_collector_that_is_done_runs_no_more_lambdas()
    {
        string[] texts = ["1", "x"];

        var firsts = texts.Collect(c => c.GroupBy(text => text.Length, c.Select(int.Parse, numbers => numbers.First())));

        Assert.Equal(Option.Some(1), firsts[1]);
    }

    [Fact]
    public void A_failing_Dispose_is_suppressed_on_an_earlier_failure_and_otherwise_thrown()
    {
        using var failing = new StrictSequence<int>([1], _disposeError);
        using var passing = new StrictSequence<int>([1], _disposeError);

        Assert.Same(_error, Record.Exception(() => failing.Collect(C.Sum<int>(_ => throw _error))));
        Assert.Equal([_disposeError], _error.GetSuppressed());
        Assert.Same(_disposeError, Record.Exception(() => passing.Collect(C.Count())));
    }

    [Fact]
    public void Arrays_and_lists_behave_as_in_a_foreach()
    {
        List<int> list = [1, 2];
        object[] covariant = new[] { "a", "b" };

        Assert.Throws<InvalidOperationException>(() => list.Collect(C.Where(list.Remove, C.Count())));
        Assert.Equal("ab", covariant.Collect(c => c.Join("")));
        Assert.Equal([7], new Sevens { 1 }.Collect(C.ToList()));
    }

    [Fact]
    public async Task An_async_source_is_collected_and_stopped_early()
    {
        using var source = new StrictSequence<int>(Enumerable.Range(1, 10));

        Assert.Equal(55, await Slowly(Enumerable.Range(1, 10)).CollectAsync(c => c.Sum(n => n)));
        Assert.Empty(await Slowly(source).CollectAsync(C.Top(0)));
        Assert.Equal(Option.Some(3), await Slowly(source).CollectAsync(C.Where(n => n > 2, C.First())));
        Assert.Equal(3, source.Read);
    }

    [Fact]
    public async Task An_async_failure_keeps_a_failing_DisposeAsync_as_suppressed()
    {
        using var source = new StrictSequence<int>([1], _disposeError);

        Assert.Same(_error, await Record.ExceptionAsync(async () => await Slowly(source).CollectAsync(C.Sum<int>(_ => throw _error))));
        Assert.Equal([_disposeError], _error.GetSuppressed());
    }

    [Fact]
    public async Task Cancellation_stops_a_source_that_ignores_the_token()
    {
        using var caller = new CancellationTokenSource();
        using var source = new StrictSequence<int>(Enumerable.Range(0, 10));
        var cancelling = C.Sum(n =>
        {
            caller.Cancel();
            return n;
        });

        await Assert.ThrowsAsync<OperationCanceledException>(async () => await Slowly(source).CollectAsync(cancelling, caller.Token));
        await Assert.ThrowsAsync<OperationCanceledException>(async () => await Slowly(source).CollectAsync(cancelling, caller.Token));
        Assert.Equal(1, source.Read);
    }

    private static async IAsyncEnumerable<int> Slowly(IEnumerable<int> items)
    {
        foreach (int item in items)
        {
            await Task.Yield();
            yield return item;
        }
    }

    private sealed class Sevens : List<int>, IEnumerable<int>
    {
        IEnumerator<int> IEnumerable<int>.GetEnumerator() => Enumerable.Repeat(7, Count).GetEnumerator();
    }
}
