namespace Unfazed.Tests;

public class ParallelCollectorTests
{
    private static readonly Collectors<int> C = Collector.For<int>();

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(37)]
    [InlineData(5000)]
    public void An_ordered_query_gives_the_sequential_result(int count)
    {
        var random = new Random(count);
        int[] items = [.. Enumerable.Range(0, count).Select(_ => random.Next(1000))];
        var everything = C.Combine(
            C.Combine(C.Join(","), C.Count(), C.Sum(n => 1.0 / (n + 1)), C.Reduce((a, b) => a - b)),
            C.Combine(C.Where(n => n > 990, C.First()), C.Last(), C.MinBy(n => n % 10), C.Top(9, n => n % 10).Then(Text)),
            C.GroupBy(n => n % 7, C.Partition(n => n % 2 == 0, C.First(), C.SelectMany(n => $"{n}", d => d.Join("")))).Then(Text),
            C.Combine(C.Top(0).Then(Text), C.ToDictionary(n => n % 5, n => n, (a, b) => b - a).Then(Text)));

        Assert.Equal(items.Collect(everything), items.AsParallel().AsOrdered().Select(n => n).Collect(everything));
        Assert.Equal(
            items.Where(n => n > 99).Collect(everything),
            items.Select(n => n).AsParallel().AsOrdered().Where(n => n > 99).Collect(everything));
        Assert.Equal(items.Order(), items.AsParallel().OrderBy(n => n).Collect(c => c.ToList()));
        Assert.Equal(items.Order(), items.AsParallel().Select(n => n).Collect(c => c.ToList()).Order());

        static string Text<T>(IEnumerable<T> values) => string.Join(' ', values);
    }

    [Fact]
    public void A_sum_overflows_only_where_the_sequential_one_does()
    {
        var swings = Enumerable.Range(0, 3000).Select(n => (n % 4 is 0 or 3 ? -1 : 1) * int.MaxValue);

        Assert.Equal(0, swings.AsParallel().AsOrdered().Collect(C.Sum(n => n)));
    }

    [Fact]
    public void An_endless_query_stops_when_the_collector_is_done()
    {
        using var source = new StrictSequence<int>(Enumerable.InfiniteSequence(0, 1));

        Assert.Equal(Option.Some(500), source.AsParallel().AsOrdered().Select(n => n).Collect(C.Where(n => n >= 500, C.First())));
    }

    [Fact]
    public void Two_failures_of_the_collector_come_out_as_one_with_the_other_suppressed()
    {
        using var failures = new TwoFailures();

        failures.AssertBothIn(Record.Exception(() => Enumerable.Range(0, 2).AsParallel().AsOrdered().Collect(C.Sum(failures.Throw))));
    }

    [Fact]
    public void Two_failures_of_the_query_come_out_as_one_with_the_other_suppressed()
    {
        using var failures = new TwoFailures();
        var query = ParallelEnumerable.Range(0, 2).WithDegreeOfParallelism(2).Select(failures.Throw);

        failures.AssertBothIn(Record.Exception(() => query.Collect(C.Count())));
    }

    [Fact]
    public void A_collectors_own_AggregateException_is_not_unwrapped()
    {
        var own = new AggregateException(new FormatException());

        Assert.Same(own, Record.Exception(() => ParallelEnumerable.Range(0, 100).Collect(C.Sum<int>(_ => throw own))));
    }

    [Fact]
    public void Cancellation_comes_out_as_cancellation()
    {
        var query = ParallelEnumerable.Range(0, 100).WithCancellation(new(canceled: true)).Select(n => n);

        Assert.Throws<OperationCanceledException>(() => query.Collect(C.Count()));
    }

    /// <summary>Items 0 and 1 fail, but only once both are running.</summary>
    private sealed class TwoFailures : IDisposable
    {
        private readonly Barrier _bothRunning = new(2);
        private readonly Exception[] _errors = [new FormatException(), new IOException()];

        public int Throw(int item)
        {
            Assert.True(_bothRunning.SignalAndWait(TimeSpan.FromSeconds(30)), "The items did not run in parallel.");
            throw _errors[item];
        }

        public void AssertBothIn(Exception thrown)
        {
            Assert.Equal(_errors.ToHashSet(), [thrown, Assert.Single(thrown.GetSuppressed())]);
            Assert.Contains($"{nameof(TwoFailures)}.{nameof(Throw)}", thrown.StackTrace);
        }

        public void Dispose() => _bothRunning.Dispose();
    }
}
