using System.Collections.Concurrent;
using static Unfazed.Tests.Jobs;

namespace Unfazed.Tests;

public class PipelineRetryTests
{
    private static readonly Retry Steady = new() { Delay = Second, Backoff = 1, Jitter = false };

    private readonly RunClock _clock = new();

    [Theory]
    [MemberData(nameof(Kinds), MemberType = typeof(Jobs))]
    public async Task The_policy_gets_the_last_attempt_with_the_earlier_ones_suppressed(string kind)
    {
        ConcurrentDictionary<int, int> attempts = [];

        var report = await Items(5).WithTimeProvider(_clock).WithRetry(Steady with { When = e => e is IOException }).RunAs(kind, x =>
            attempts.AddOrUpdate(x, 1, (_, n) => n + 1) is var attempt && x == 4 ? throw new FormatException()
            : attempt <= x ? throw new IOException($"{attempt}")
            : x);

        Assert.Equal([1, 2, 3, 3, 1], attempts.OrderBy(pair => pair.Key).Select(pair => pair.Value));
        Assert.Equal((3, 2, 5), report.Totals());
        var last = report.Failures[0].Exception;
        Assert.Equal(["1", "2", "3"], last.GetSuppressed().Append(last).Select(e => e.Message));
    }

    [Fact]
    public async Task A_waiting_item_frees_its_worker_and_waiting_items_are_bounded()
    {
        var (clock, tried) = (new RunClock(leaps: false), new Signals<int>());
        ConcurrentDictionary<int, bool> seen = [];
        var run = Items(20).WithTimeProvider(clock).WithRetry(Steady).SelectAsync(
            async (x, _) =>
            {
                tried.Send(x);
                return seen.TryAdd(x, true) ? throw new IOException() : x;
            },
            maxConcurrency: 2).ToListAsync().AsTask();

        Assert.Equal(Enumerable.Range(0, 8), (await tried.NextAsync(8)).Order());
        Assert.Equal(0, tried.Unread);
        Assert.Equal(Enumerable.Range(0, 20), await clock.TickUntil(run, Second));
    }

    [Fact]
    public async Task Waiting_items_share_a_timer_that_is_set_for_the_soonest()
    {
        var (clock, retried) = (new RunClock(leaps: false), new Signals<int>());
        int[] seconds = [10, 1, 5, 1, 0];
        var fails = Array.ConvertAll(seconds, _ => Latch());
        var retry = Steady with { DelayFor = attempt => attempt.Error.HResult * Second };
        var (started, seen) = (new Signals<int>(), new ConcurrentDictionary<int, bool>());
        var run = Items(6).WithTimeProvider(clock).WithRetry(retry).ForEachAsync(
            (x, _) =>
            {
                bool isFirst = seen.TryAdd(x, true);
                (isFirst ? started : retried).Send(x);
                return isFirst ? fails[Math.Min(x, 4)].Task : Task.CompletedTask;
            },
            maxConcurrency: 2).AsTask();

        // Each failure frees a worker for one more item, which shows that the failed one is waiting.
        await started.NextAsync(2);
        for (int x = 0; x < 4; x++)
        {
            fails[x].SetException(new IOException(null, seconds[x]));
            await started.NextAsync();
        }

        Assert.Equal([10 * Second, Second], await clock.Waits.NextAsync(2));
        Assert.Equal(0, clock.Waits.Unread);
        fails[4].SetResult();
        clock.Advance(Second);
        Assert.Equal([1, 3], (await retried.NextAsync(2)).Order());
        Assert.Equal(6, (await clock.TickUntil(run, Second)).Succeeded);
    }

    [Fact]
    public void In_a_sequential_stage_order_holds_and_each_setting_is_honoured()
    {
        var own = new RunClock();
        List<string> events = [];
        var retry = Steady with
        {
            MaxAttempts = 100,
            MaxElapsed = 7 * Second,
            TimeProvider = own,
            DelayFor = attempt => attempt.Number * 2 * Second,
            OnRetry = attempt => events.Add($"{attempt.Number} at {attempt.Elapsed.Seconds} waits {attempt.Delay.Seconds}"),
        };

        var report = Items(2).WithTimeProvider(_clock).WithRetry(retry).ForEach(x => events.Add(x == 0 ? throw new IOException() : "next"));

        Assert.Equal(["1 at 0 waits 2", "2 at 2 waits 4", "next"], events);
        Assert.Equal((1, 1, 2), report.Totals());
        Assert.Equal((6 * Second, TimeSpan.Zero), (own.Elapsed, _clock.Elapsed));
    }

    [Fact]
    public void No_attempt_starts_after_MaxElapsed_because_it_has_waited_for_a_permit()
    {
        int calls = 0;

        var report = Items(1).WithTimeProvider(_clock).WithRetry(Steady with { MaxElapsed = 5 * Second }).Throttle(1, 10 * Second)
            .ForEach(_ => throw new IOException($"{++calls}"));

        Assert.Equal("1", Assert.Single(report.Failures).Exception.Message);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task Each_attempt_has_the_whole_timeout(bool isTheRetrys)
    {
        int awaited = 0;
        var retry = Steady with { OnRetryAsync = async (_, _) => awaited++ };
        var items = Items(1).WithTimeProvider(_clock);
        items = isTheRetrys ? items.WithRetry(retry with { AttemptTimeout = Second }) : items.WithRetry(retry).WithTimeout(Second);

        var report = await items
            .ForEachAsync((_, token) =>
            {
                token.ThrowIfCancellationRequested();
                _clock.Advance(Second);
                return Task.Delay(Timeout.Infinite, token);
            }).Soon();

        var last = Assert.IsType<TimeoutException>(Assert.Single(report.Failures).Exception);
        Assert.Equal((2, 2, 5 * Second), (last.GetSuppressed().Count, awaited, _clock.Elapsed));
    }

    [Fact]
    public async Task A_drain_lets_an_item_finish_its_retries()
    {
        using var stop = new CancellationTokenSource();

        var report = await Items(5).WithTimeProvider(_clock).WithRetry(Steady).StopReadingOn(stop.Token).ForEachAsync(async (_, _) =>
        {
            await stop.CancelAsync();
            _ = _clock.Elapsed < 2 * Second ? throw new IOException() : 0;
        }).Soon();

        Assert.Equal((1, 0, 1), report.Totals());
    }

    [Fact]
    public void What_a_run_cannot_honour_is_refused_by_name()
    {
        static string Refusal(Retry retry) => Throwing.Caught(() => Items(1).WithRetry(retry).Run()).Message;

        Assert.Contains("ContinueOnCapturedContext", Refusal(new() { ContinueOnCapturedContext = true }));
        Assert.Contains("AttemptTimeout", Refusal(new() { AttemptTimeout = Second }));
        Assert.Contains("OnRetryAsync", Refusal(new() { OnRetryAsync = (_, _) => default }));
    }

    [Fact]
    public async Task Outside_a_pipeline_MaxElapsed_ends_a_retry_with_its_last_value_or_failure()
    {
        var retry = Steady with { MaxAttempts = int.MaxValue, MaxElapsed = 3 * Second, TimeProvider = _clock };
        var (polls, calls) = (0, 0);

        Assert.Equal(4, await retry.GetUntilAsync(_ => Task.FromResult(++polls), accept: _ => false));
        Assert.Equal("4", Assert.Throws<IOException>(() => retry.Run(() => throw new IOException($"{++calls}"))).Message);
        Assert.Throws<ArgumentOutOfRangeException>("MaxElapsed", () => new Retry { MaxElapsed = -Second });
    }

    [Fact]
    public async Task Outside_a_pipeline_a_callback_that_throws_at_AttemptTimeout_belongs_to_its_attempt()
    {
        var (clock, broken) = (new RunClock(leaps: false), new InvalidOperationException());
        var retry = new Retry { MaxAttempts = 1, AttemptTimeout = Second, TimeProvider = clock };

        var running = retry.RunAsync(async token =>
        {
            var reply = Latch();
            token.Register(() => _ = reply.TrySetCanceled(token) ? throw broken : 0);
            await reply.Task;
        }).AsTask();
        clock.Advance(Second);

        Assert.Contains(broken, Assert.IsType<TimeoutException>(await Throwing.CaughtAsync(() => running)).GetSuppressed());
    }
}
