namespace Unfazed.Tests;

public class ParallelTests
{
    private static Failable<int> Endless => Enumerable.InfiniteSequence(0, 1).AsFailable(OnError.Continue.For<IOException>());

    [Fact]
    public void Stages_run_on_exactly_as_many_threads_as_asked_and_keep_the_async_locals()
    {
        using var together = new Barrier(3);
        var (local, gauge) = (new AsyncLocal<string> { Value = "caller" }, new Gauge());

        var seen = Enumerable.Range(0, 30).AsFailable(OnError.Throw).InParallel(3)
            .Select(_ => gauge.During(() => together.SignalAndWait(Throwing.Patience)))
            .Select(met => gauge.During(() => (met, local.Value)))
            .ToList();

        Assert.Equal(Enumerable.Repeat((true, "caller"), 30), seen);
        Assert.Equal(3, gauge.Peak);
    }

    [Fact]
    public async Task The_first_lambda_after_InParallel_is_the_parallel_work_whatever_takes_it()
    {
        using var together = new Barrier(2);
        using var own = new CancellationTokenSource();
        bool Meet() => together.SignalAndWait(Throwing.Patience);
        var pipeline = new int?[] { 1, 2, 3 }.AsFailable(OnError.Throw).InParallel(2).MaxFailures(0).WhereNotNull().OfType<int>().Take(2);

        Assert.Equal(2, pipeline.ForEach(_ => Assert.True(Meet())).Succeeded);
        Assert.Equal([true, true], await pipeline.SelectAsync((_, _) => Task.FromResult(Meet())).ToListAsync());
        Assert.False(
            await pipeline.Select(x => x).SelectAsync((_, ct) => Task.FromResult(ct != own.Token))
                .AnyAsync(isConcurrent => isConcurrent, own.Token));
    }

    [Fact]
    public void The_source_earlier_stages_handlers_and_the_terminal_stay_on_the_calling_thread()
    {
        HashSet<int> threads = [];
        int Note()
        {
            threads.Add(Environment.CurrentManagedThreadId);
            return 0;
        }

        List<int> order = [];

        Enumerable.Range(0, 3000).Select(x => x + Note()).AsFailable(OnError.Handle(_ => Note())).Peek(_ => Note())
            .InParallel(4).Select(x => x % 100 == 0 ? throw new IOException() : x)
            .InParallel(2).Select(x => x)
            .OnFailure(failure => order.Add((int)failure.Item + Note()))
            .ForEach(x => order.Add(x + Note()));

        Assert.Equal([Environment.CurrentManagedThreadId], threads);
        Assert.Equal(Enumerable.Range(0, 3000), order);
    }

    [Fact]
    public void An_endless_source_is_read_a_bounded_way_ahead_and_nothing_runs_afterwards()
    {
        using var source = new StrictSequence<int>(Enumerable.InfiniteSequence(0, 1));
        var gauge = new Gauge();

        foreach (int x in source.AsFailable(OnError.Throw).InParallel(2).Select(x => gauge.During(() => x)).AsEnumerable().Take(2000))
        {
            Assert.InRange(source.Read, x + 1, x + 32);
        }

        Assert.Equal((0, 1), (gauge.Current, source.Disposed));
    }

    [Fact]
    public void Take_starts_no_item_that_a_sequential_run_would_not()
    {
        int calls = 0;

        var values = Endless.InParallel(4).Peek(_ => Interlocked.Increment(ref calls)).Take(50).Where(x => x % 2 == 0).Take(5).ToList();

        Assert.Equal([0, 2, 4, 6, 8], values);
        Assert.Equal(9, calls);
    }

    [Fact]
    public void The_first_failure_in_source_order_is_thrown_after_the_work_in_flight_with_later_ones_attached()
    {
        Exception handled = new IOException(), first = new FormatException(), later = new FormatException();
        using var bothStarted = new Barrier(2);

        var thrown = Throwing.Caught(() => _ = Endless.InParallel(2).ForEach(x =>
        {
            Assert.True(x == 0 || bothStarted.SignalAndWait(Throwing.Patience));
            Throwing.Origin(x switch { 0 => handled, 1 => first, _ => later });
        }));

        Throwing.AssertThrownFromOrigin(first, thrown);
        Assert.Equal([handled, later], thrown.GetSuppressed());
    }

    [Fact]
    public void An_early_end_waits_for_the_work_in_flight()
    {
        var (gauge, caller) = (new Gauge(), Environment.CurrentManagedThreadId);
        using var allStarted = new Barrier(3);

        for (int round = 0; round < 20; round++)
        {
            Enumerable.Range(0, 3).AsFailable(OnError.Throw).InParallel(3).Peek(x =>
            {
                using var call = gauge.Enter();
                allStarted.SignalAndWait(Throwing.Patience);
                Thread.SpinWait(x == 0 || Environment.CurrentManagedThreadId == caller ? 0 : 20_000);
            }).FirstOrNone();

            Assert.Equal(0, gauge.Current);
        }
    }

    [Fact]
    public void Each_InParallel_gives_the_stages_after_it_their_own_concurrency()
    {
        using var together = new Barrier(3);

        var met = Enumerable.Range(0, 3).AsFailable(OnError.Throw)
            .InParallel(3).Select(_ => together.SignalAndWait(Throwing.Patience))
            .InParallel(2).Select(met => met)
            .ToList();

        Assert.Equal([true, true, true], met);
    }

    [Fact]
    public void Failures_read_ahead_of_an_early_end_are_not_the_runs()
    {
        using var bothStarted = new Barrier(2);

        var first = Enumerable.Range(0, 2).AsFailable(OnError.Throw).InParallel(2)
            .Select(x => bothStarted.SignalAndWait(Throwing.Patience) && x == 0 ? "first" : throw new FormatException())
            .FirstOrNone();

        Assert.Equal(Option.Some("first"), first);
    }

    [Fact]
    public void Cancellation_stops_the_run_and_is_not_attached_to_itself()
    {
        using var source = new CancellationTokenSource();
        var gauge = new Gauge();

        var thrown = Assert.Throws<OperationCanceledException>(
            () => Endless.InParallel().WithCancellation(source.Token).Select(x => gauge.During(() =>
        {
            if (x == 100)
            {
                source.Cancel();
            }

            source.Token.ThrowIfCancellationRequested();
            return x;
        })).Count());

        Assert.Empty(thrown.GetSuppressed());
        Assert.Equal(0, gauge.Current);
    }

    [Fact]
    public void A_huge_concurrency_and_a_suppressed_context_work()
    {
        using var noFlow = ExecutionContext.SuppressFlow();
        using var together = new Barrier(2);

        Assert.Equal(
            [true, true], Endless.InParallel(int.MaxValue).Select(_ => together.SignalAndWait(Throwing.Patience)).Take(2).ToList());
    }

    [Fact]
    public void Stages_with_no_lambda_do_not_end_an_items_stay_on_its_thread()
    {
        var local = new AsyncLocal<int>();

        var seen = Enumerable.Range(1, 50).AsFailable(OnError.Throw).InParallel(2)
            .Select(x => local.Value = x).OfType<int>().Select(_ => local.Value).ToList();

        Assert.Equal(Enumerable.Range(1, 50), seen);
    }
}
