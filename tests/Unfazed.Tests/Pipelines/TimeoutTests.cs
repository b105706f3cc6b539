using System.Runtime.CompilerServices;
using Microsoft.Extensions.Time.Testing;

namespace Unfazed.Tests;

public sealed class TimeoutTests : IDisposable
{
    private static readonly TimeSpan Limit = TimeSpan.FromSeconds(10);
    private readonly FakeTimeProvider _clock = new();
    private readonly CancellationTokenSource _caller = new();

    public void Dispose() => _caller.Dispose();

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task Each_call_has_the_whole_time_and_one_that_outlasts_it_fails_alone(bool withToken)
    {
        var batch = await Seconds(9, 9, 10, 0, 9, 30, 1).WithTimeout(TimeSpan.FromHours(1), _clock).WithTimeout(Timeout.InfiniteTimeSpan)
            .SelectAsync(Spend).ToBatchAsync(withToken ? _caller.Token : default).Soon();

        Assert.Equal([9, 9, 0, 9, 1], batch.Values);
        Assert.Equal([2, 5], batch.Failures.Select(failure => failure.Index));
        var timeout = Assert.IsType<TimeoutException>(batch.Failures[0].Exception);
        Assert.Equal("The call did not finish within 00:00:10.", timeout.Message);
        Assert.IsType<OperationCanceledException>(timeout.InnerException);
    }

    [Fact]
    public async Task Time_between_calls_does_not_count()
    {
        var values = await Seconds(1, 9, 9).Peek(_ => _clock.Advance(Limit)).SelectAsync(Spend).Peek(_ => _clock.Advance(Limit))
            .ToListAsync().Soon();

        Assert.Equal([1, 9, 9], values);
    }

    [Fact]
    public async Task Concurrent_calls_time_out_each_by_its_own_start()
    {
        var (channel, started, failed) = (Waiting.Holding(0), new Signals<int>(), new Signals<long>());
        var run = channel.Reader.ReadAllAsync().AsFailable(OnError.Continue).WithTimeout(Limit, _clock).Unordered()
            .OnFailure(failure => failed.Send(failure.Index)).ForEachAsync((x, ct) =>
            {
                started.Send(x);
                return Task.Delay(Timeout.Infinite, ct);
            }, 4);

        await started.NextAsync();
        _clock.Advance(Limit / 2);
        channel.Writer.TryWrite(1);
        channel.Writer.Complete();
        await started.NextAsync();
        _clock.Advance(Limit / 2);
        Assert.Equal(0, await failed.NextAsync());
        Assert.False(run.IsCompleted);
        _clock.Advance(Limit / 2);

        Assert.Equal((0, 2, 2), (await run.Soon()).Totals());
    }

    [Fact]
    public async Task A_call_that_ignores_its_token_is_waited_for_and_its_own_outcome_counts()
    {
        var own = new IOException();

        var batch = await Seconds(20, 30).SelectAsync(async x => await Spend(x, default) == 30 ? throw own : x).ToBatchAsync().Soon();

        Assert.Equal((20, own), (Assert.Single(batch.Values), Assert.Single(batch.Failures).Exception));
    }

    [Fact]
    public async Task A_clients_own_wrapper_around_the_timeouts_cancellation_is_a_timeout_too()
    {
        var report = await Seconds(20).ForEachAsync(
            async (x, ct) => throw new IOException("", await Record.ExceptionAsync(() => Spend(x, ct)))).Soon();

        Assert.IsType<IOException>(Assert.IsType<TimeoutException>(Assert.Single(report.Failures).Exception).InnerException);
    }

    [Fact]
    public async Task The_callers_cancellation_is_no_timeout_and_names_the_callers_token()
    {
        var thrown = await Seconds(20).ForEachAsync((x, ct) =>
        {
            _caller.Cancel();
            return Spend(x, ct);
        }, cancellationToken: _caller.Token).Thrown();

        Assert.Equal(_caller.Token, Assert.IsType<OperationCanceledException>(thrown).CancellationToken);
    }

    [Fact]
    public async Task It_covers_filters_chunks_and_each_wait_for_an_element()
    {
        async IAsyncEnumerable<int> Pages(int seconds, [EnumeratorCancellation] CancellationToken token)
        {
            using var own = CancellationTokenSource.CreateLinkedTokenSource(token);
            yield return await Spend(9, own.Token);
            yield return await Spend(seconds, token);
        }

        var filtered = await Seconds(1, 11).WhereAsync(async (x, ct) => await Spend(x, ct) > 0).ToBatchAsync();
        var chunked = await Seconds(6, 6, 6).ForEachChunkAsync(2, (chunk, ct) => Spend(chunk.Sum(), ct));
        var paged = await Seconds(11, 8).SelectManyAsync(Pages).Peek(_ => _clock.Advance(Limit)).ToBatchAsync();

        Assert.Equal([(1, 1, 2), (1, 2, 3), (1, 1, 2)], new[] { filtered.Report, chunked, paged.Report }.Select(Waiting.Totals));
        Assert.Equal([9, 9, 8], paged.Values);
        Assert.IsType<TimeoutException>(paged.Failures[0].Exception);
    }

    [Fact]
    public async Task A_callback_that_throws_when_the_time_is_up_fails_its_call()
    {
        var (broken, called) = (new IOException(), new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously));

        var report = await Seconds(10).ForEachAsync(async (x, ct) =>
        {
            ct.Register(() => _ = called.TrySetResult() ? throw broken : 0);
            _clock.Advance(Limit);
            await called.Task;
        });

        Assert.Same(broken, Assert.Single(report.Failures).Exception);
    }

    [Fact]
    public void A_call_that_succeeds_allocates_nothing() => Allocation.AssertNonePerItem(count =>
    {
        var pipeline = new int[count].AsFailable(OnError.Throw).WithTimeout(TimeSpan.FromMinutes(5))
            .SelectAsync((x, _) => ValueTask.FromResult(x));
        return () => pipeline.ForEachAsync((_, _) => ValueTask.CompletedTask).Now();
    });

    [Theory]
    [InlineData(1, false)]
    [InlineData(2, false)]
    [InlineData(1, true)]
    [InlineData(2, true)]
    public async Task A_retry_of_an_inner_timeout_makes_the_same_attempts_at_any_concurrency(int concurrency, bool withToken)
    {
        int attempts = 0;

        var report = await new[] { 1 }.AsFailable(OnError.Continue).ForEachAsync((_, ct) => new Retry { Delay = TimeSpan.Zero }.RunAsync(async ct =>
        {
            attempts++;
            using var timeout = CancellationTokenSource.CreateLinkedTokenSource(ct);
            await timeout.CancelAsync();
            await Task.Delay(Timeout.Infinite, timeout.Token);
        }, ct), concurrency, withToken ? _caller.Token : default).Soon();

        Assert.Equal((3, 1), (attempts, report.Failed));
    }

    [Fact]
    public async Task But_a_token_that_the_run_was_not_given_still_cancels_it_through_a_retry()
    {
        await _caller.CancelAsync();

        var run = new[] { 1 }.AsFailable(OnError.Continue)
            .ForEachAsync(
                (_, ct) => new Retry { Delay = TimeSpan.Zero }.RunAsync(_ => throw new OperationCanceledException(_caller.Token), ct));

        Assert.IsType<OperationCanceledException>(await run.Thrown());
    }

    [Theory]
    [InlineData("returns")]
    [InlineData("throws")]
    public async Task The_token_of_a_call_that_has_ended_is_not_cancelled_later(string call)
    {
        CancellationToken given = default;
        List<bool> cancelled = [];
        void Later()
        {
            _clock.Advance(Limit);
            cancelled.Add(given.IsCancellationRequested);
        }

        await Seconds(1).OnFailure(_ => Later())
            .SelectAsync((x, token) =>
            {
                given = token;
                return call == "throws" ? throw new IOException() : ValueTask.FromResult(x);
            })
            .ForEachAsync(_ => Later());

        Assert.Equal([false], cancelled);
    }

    [Fact]
    public async Task One_timer_is_set_once_for_many_calls_and_then_for_what_is_left_but_at_least_a_millisecond()
    {
        var clock = new WatchedClock();
        TimeSpan[] calls = [TimeSpan.Zero, TimeSpan.FromSeconds(4), TimeSpan.FromSeconds(6), TimeSpan.FromTicks(1), TimeSpan.Zero];

        await calls.AsFailable(OnError.Throw).WithTimeout(Limit, clock).ForEachAsync(async (time, _) => clock.Advance(time));
        await new[] { TimeSpan.FromTicks(1), Limit - TimeSpan.FromTicks(1) }.AsFailable(OnError.Throw).WithTimeout(Limit, clock)
            .ForEachAsync(async (time, _) => clock.Advance(time));

        Assert.Equal([Limit, TimeSpan.FromSeconds(4), Limit, TimeSpan.FromMilliseconds(1)], clock.DueTimes);
    }

    [Fact]
    public async Task The_longest_time_that_a_timer_can_count_is_kept_and_of_two_equal_times_the_first()
    {
        var (longest, first, second) = (TimeSpan.FromMilliseconds(uint.MaxValue - 1), new WatchedClock(), new WatchedClock());

        await Enumerable.Range(0, 1).AsFailable(OnError.Throw).WithTimeout(longest, first).WithTimeout(longest, second)
            .ForEachAsync((_, _) => ValueTask.CompletedTask);

        Assert.Equal([longest], first.DueTimes);
        Assert.Empty(second.DueTimes);
    }

    [Fact]
    public async Task A_call_is_over_only_when_the_callbacks_of_its_timeout_are()
    {
        var (broken, started) = (new IOException(), new Signals<int>());
        using var mayThrow = new ManualResetEventSlim();

        var run = Seconds(0, 1).ForEachAsync(async (x, token) =>
        {
            token.Register(() =>
            {
                started.Send(x);
                _ = x == 0 && mayThrow.Wait(Throwing.Patience) ? throw broken : x;
            });
            _clock.Advance(Limit);
            await started.NextAsync();
        }).AsTask();
        await Task.WhenAny(run, Turns());
        Assert.False(run.IsCompleted);
        mayThrow.Set();

        var failure = Assert.Single((await run).Failures);
        Assert.Equal((0, broken), (failure.Index, failure.Exception));

        // Room for a run that does not wait to end. One that does passes however long this takes.
        static async Task Turns()
        {
            for (int turn = 0; turn < 2000; turn++)
            {
                await Task.CompletedTask.ConfigureAwait(ConfigureAwaitOptions.ForceYielding);
            }
        }
    }

    private Failable<int> Seconds(params int[] seconds) => seconds.AsFailable(OnError.Continue).WithTimeout(Limit, _clock);

    private async Task<int> Spend(int seconds, CancellationToken token)
    {
        await Task.Yield();
        for (int i = 0; i < seconds; i++)
        {
            _clock.Advance(TimeSpan.FromSeconds(1));
        }

        token.ThrowIfCancellationRequested();
        return seconds;
    }

    private sealed class WatchedClock : FakeTimeProvider
    {
        public List<TimeSpan> DueTimes { get; } = [];

        public override ITimer CreateTimer(TimerCallback callback, object state, TimeSpan dueTime, TimeSpan period) =>
            new Timer(this, base.CreateTimer(callback, state, dueTime, period));

        private sealed class Timer(WatchedClock clock, ITimer inner) : ITimer
        {
            public bool Change(TimeSpan dueTime, TimeSpan period)
            {
                clock.DueTimes.Add(dueTime);
                return inner.Change(dueTime, period);
            }

            public void Dispose() => inner.Dispose();

            public ValueTask DisposeAsync() => inner.DisposeAsync();
        }
    }
}
