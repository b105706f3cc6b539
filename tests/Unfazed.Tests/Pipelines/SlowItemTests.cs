using System.Threading.Channels;
using Microsoft.Extensions.Time.Testing;

namespace Unfazed.Tests;

/// <summary>Item 0 is stuck until the test lets it go.</summary>
public sealed class SlowItemTests : IDisposable
{
    private readonly TaskCompletionSource _stuck = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly CancellationTokenSource _stop = new();
    private readonly Signals<int> _done = new();
    private readonly Exception _failure = new IOException();
    private Report _last;

    public void Dispose()
    {
        _stuck.TrySetResult();
        _stop.Dispose();
    }

    [Theory]
    [InlineData("ForEach")]
    [InlineData("ToList")]
    [InlineData("filtered")]
    public async Task Items_with_nothing_left_to_deliver_do_not_wait_for_it(string terminal)
    {
        var list = terminal == "ToList" ? Numbers(1000).SelectAsync(Work, 4).ToListAsync().AsTask() : null;
        Task run = terminal switch
        {
            "ForEach" => Numbers(1000).ForEachAsync(Work, 4).AsTask(),
            "filtered" => Numbers(1000).WhereAsync(async (x, ct) => await Work(x, ct) < 0, 4).CountAsync().AsTask(),
            _ => list,
        };

        await _done.NextAsync(999);
        _stuck.SetResult();
        await run.WaitAsync(Throwing.Patience);

        Assert.Equal((1000, 0, 1000), _last.Totals());
        Assert.True(list is null || (await list).SequenceEqual(Enumerable.Range(0, 1000)));
    }

    [Fact]
    public async Task Failures_that_wait_for_their_turn_are_bounded_and_none_is_lost_at_a_shutdown()
    {
        using var source = new StrictSequence<int>(Enumerable.Range(0, 1000));
        var run = source.AsFailable(OnError.Continue).OnEnd(report => _last = report).ForEachAsync(async (x, ct) =>
        {
            await Work(x, ct);
            throw _failure;
        }, 2, _stop.Token);

        await _done.NextAsync(7);
        await _stop.CancelAsync();

        Assert.IsType<OperationCanceledException>(await run.Thrown());
        Assert.Equal((8, (0, 7, 0)), (source.Read, _last.Totals()));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task The_last_report_of_a_run_cut_short_counts_what_was_really_done(bool byFailure)
    {
        var fail = new TaskCompletionSource();
        var run = Numbers(33, OnError.Throw).ForEachAsync((x, ct) => x == 32 ? fail.Task.WaitAsync(ct) : Work(x, ct), 8, _stop.Token);

        await _done.NextAsync(31);
        _ = byFailure ? fail.TrySetException(_failure) : _stop.CancelAsync() is null;
        await run.Thrown();

        Assert.Equal(((31, 0, 0), byFailure ? 32 : null), (_last.Totals(), _last.EndedBy?.Index));
    }

    [Fact]
    public async Task So_does_that_of_a_parallel_run()
    {
        using var others = new CountdownEvent(5);

        await Throwing.CaughtAsync(() => Task.Run(() => Numbers(6, OnError.Throw).InParallel(2).ForEach(x => _ = x == 0
            ? others.Wait(Throwing.Patience) ? throw _failure : false
            : others.Signal())));

        Assert.Equal(((5, 0, 0), 0), (_last.Totals(), _last.EndedBy.Index));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task Unordered_it_costs_one_worker_and_nothing_else_and_the_resume_point_waits_for_it(bool parallel)
    {
        var (clock, reports, delivered) =
            (new FakeTimeProvider { AutoAdvanceAmount = TimeSpan.FromSeconds(1) }, new List<Report>(), new Signals<long>());
        var pipeline = Numbers(600).Unordered().OnFailure(failure => delivered.Send(failure.Index)).WithProgress(reports.Add, clock);
        int FailOdd(int x) => x % 2 == 1 ? throw _failure : x;
        var run = parallel
            ? Task.Run(() => pipeline.InParallel(2).Select(x => FailOdd(Work(x, default).Result)).ForEach(x => delivered.Send(x)))
            : pipeline.SelectAsync(async (x, ct) => FailOdd(await Work(x, ct)), 2).ForEachAsync(x => delivered.Send(x)).AsTask();

        Assert.Equal(Enumerable.Range(1, 599), (await delivered.NextAsync(599)).Select(x => (int)x).Order());
        _stuck.SetResult();

        Assert.Equal((300, 300, 600), (await run.WaitAsync(Throwing.Patience)).Totals());
        Assert.Contains((299, 300, 0), reports.Select(Waiting.Totals));
        Assert.All(reports, report => Assert.Equal(report.Succeeded == 300 ? 600 : 0, report.ResumeAt));
    }

    [Fact]
    public async Task Progress_goes_on_while_successes_pass_it()
    {
        var (clock, reports) = (new FakeTimeProvider { AutoAdvanceAmount = TimeSpan.FromSeconds(1) }, new Signals<Report>());
        var channel = Waiting.Holding(0);
        var run = channel.Reader.ReadAllAsync().AsFailable(OnError.Throw).WithProgress(reports.Send, clock).ForEachAsync(Work, 2);

        for (int x = 1; x < 200; x++)
        {
            channel.Writer.TryWrite(x);
            while ((await reports.NextAsync()).Succeeded < x)
            {
            }
        }

        channel.Writer.Complete();
        _stuck.SetResult();
        Assert.Equal(200, (await run.Soon()).ResumeAt);
    }

    [Theory]
    [InlineData(1, false)]
    [InlineData(8, false)]
    [InlineData(8, true)]
    public async Task When_the_source_fails_the_items_already_read_are_finished_first(int concurrency, bool unordered)
    {
        var channel = Waiting.Holding(0, 1, 2, 3, 4, 5);
        channel.Writer.Complete(_failure);
        var source = channel.Reader.ReadAllAsync().AsFailable(OnError.Continue).OnEnd(report => _last = report);

        var run = (unordered ? source.Unordered() : source).SelectAsync(Work, concurrency).ForEachAsync(Work, concurrency);
        await _done.NextAsync(concurrency == 1 ? 0 : 5);
        _stuck.SetResult();

        Assert.Same(_failure, await run.Thrown());
        Assert.Equal((6, 0, 6), _last.Totals());
    }

    [Theory]
    [InlineData(1)]
    [InlineData(4)]
    public async Task Stopping_to_read_wakes_the_source_and_finishes_what_was_taken_without_cancelling_it(int concurrency)
    {
        var (channel, started) = (Waiting.Holding(1, 0), new Signals<int>());
        var run = channel.Reader.ReadAllAsync().AsFailable(OnError.Throw).StopReadingOn(default).StopReadingOn(_stop.Token)
            .Peek(started.Send).ForEachAsync(Work, concurrency);

        await started.NextAsync(2);
        await _stop.CancelAsync();
        channel.Writer.TryWrite(7);
        Assert.False(run.IsCompleted);
        _stuck.SetResult();

        var report = await run.Soon();
        Assert.Equal((3, 0), (report.Succeeded + channel.Reader.Count, report.Failed));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(4)]
    public async Task The_runs_own_token_stays_the_hard_stop(int concurrency)
    {
        using var hard = new CancellationTokenSource();
        var started = new Signals<int>();
        var run = Waiting.Holding(0).Reader.ReadAllAsync().AsFailable(OnError.Continue).StopReadingOn(_stop.Token).Peek(started.Send)
            .ForEachAsync(Work, concurrency, hard.Token);
        var idle = Channel.CreateUnbounded<int>().Reader.ReadAllAsync().AsFailable(OnError.Continue)
            .StopReadingOn(new CancellationTokenSource().Token)
            .ForEachAsync(Work, concurrency, hard.Token);

        await started.NextAsync();
        await _stop.CancelAsync();
        await hard.CancelAsync();

        Assert.All(
            [await run.Thrown(), await idle.Thrown()],
            thrown => Assert.Equal(hard.Token, Assert.IsType<OperationCanceledException>(thrown, exactMatch: false).CancellationToken));
    }

    [Fact]
    public void A_sync_source_that_blocks_on_the_same_token_ends_quietly_but_its_real_failure_does_not()
    {
        IEnumerable<int> Blocking(CancellationTokenSource stop, Exception real)
        {
            yield return 1;
            stop.Cancel();
            throw real ?? new OperationCanceledException(stop.Token);
        }

        using var other = new CancellationTokenSource();

        Assert.Equal([1], Blocking(_stop, null).AsFailable(OnError.Throw).StopReadingOn(_stop.Token).ToList());
        Assert.Same(
            _failure, Throwing.Caught(() => Blocking(other, _failure).AsFailable(OnError.Throw).StopReadingOn(other.Token).ToList()));
    }

    [Fact]
    public async Task A_huge_concurrency_reads_ahead_only_as_far_as_calls_really_overlap()
    {
        using var source = new StrictSequence<int>(Enumerable.InfiniteSequence(1, 1));
        int most = 0;

        await foreach (int x in source.AsFailable(OnError.Throw).SelectAsync(Work, int.MaxValue).AsAsyncEnumerable().Take(300))
        {
            await _done.NextAsync(x == 1 ? 65 : 1);
            most = Math.Max(most, source.Read - x);
        }

        Assert.InRange(most, 64, 4 * Math.Max(16, ThreadPool.ThreadCount + 4));
    }

    [Fact]
    public async Task And_it_does_start_as_many_as_it_is_given()
    {
        var run = Numbers(500).ForEachAsync(x =>
        {
            _done.Send(x);
            return _stuck.Task;
        }, int.MaxValue);

        await _done.NextAsync(500);
        _stuck.SetResult();

        Assert.Equal(500, (await run.Soon()).Succeeded);
    }

    private Failable<int> Numbers(int count, ErrorPolicy policy = null) =>
        Enumerable.Range(0, count).AsFailable(policy ?? OnError.Continue).OnEnd(report => _last = report);

    private async Task<int> Work(int x, CancellationToken token)
    {
        await (x == 0 ? _stuck.Task.WaitAsync(token) : Task.CompletedTask);
        _done.Send(x);
        return x;
    }
}
