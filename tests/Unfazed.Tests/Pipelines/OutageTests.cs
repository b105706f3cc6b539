using System.Collections.Concurrent;
using System.Net;
using System.Net.Sockets;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Testing;
using static Unfazed.Tests.Jobs;

namespace Unfazed.Tests;

public sealed class OutageTests : IDisposable
{
    private readonly RunClock _clock = new();
    private readonly CancellationTokenSource _stop = new();

    public void Dispose() => _stop.Dispose();

    [Theory]
    [MemberData(nameof(Kinds), MemberType = typeof(Jobs))]
    public async Task An_outage_fails_no_item_and_repeats_no_earlier_stage(string kind)
    {
        ConcurrentBag<int> parsed = [], saved = [];
        var logger = new FakeLogger();

        var report = await Items(50, OnError.Log(logger)).WithTimeProvider(_clock).PauseOnOutage().MaxFailures(1)
            .WithRetry(new() { MaxAttempts = 1 }).Peek(parsed.Add).RunAs(kind, x =>
            {
                _ = _clock.Elapsed < 10 * Second ? throw Down() : x == 30 ? throw new FormatException() : x;
                saved.Add(x);
                return x;
            });

        Assert.Equal((49, 1, 50), report.Totals());
        Assert.Equal(Enumerable.Range(0, 50), parsed.Order());
        Assert.Equal(Enumerable.Range(0, 50).Except([30]), saved.Order());
        Assert.Equal(
            [(6, LogLevel.Warning), (7, LogLevel.Warning), (2, LogLevel.Error)],
            logger.Collector.GetSnapshot().Select(entry => (entry.Id.Id, entry.Level)));
    }

    [Fact]
    public async Task Waits_double_from_200_ms_to_5_s_with_jitter()
    {
        int calls = 0;

        Assert.Equal(1, Items(1).WithTimeProvider(_clock).PauseOnOutage().ForEach(_ => _ = ++calls <= 8 ? throw Down() : 0).Succeeded);

        double[] longest = [200, 400, 800, 1600, 3200, 5000, 5000, 5000];
        var waits = (await _clock.Waits.NextAsync(8)).ConvertAll(wait => wait.TotalMilliseconds);
        Assert.All(longest.Zip(waits), pair => Assert.InRange(pair.Second, pair.First / 2, pair.First));
        Assert.NotEqual(longest, waits);
    }

    [Fact]
    public async Task A_paused_run_probes_one_at_a_time_reads_no_further_and_comes_back_in_steps()
    {
        var (clock, started, answer) = (new RunClock(leaps: false), new Signals<TaskCompletionSource>(), Latch());
        int read = 0;
        var run = Items(1000).WithTimeProvider(clock).PauseOnOutage().Peek(_ => read++).ForEachAsync(
            (_, _) =>
            {
                var call = answer.Task.IsCompleted ? answer : Latch();
                started.Send(call);
                return call.Task;
            },
            maxConcurrency: 8);

        (await started.NextAsync(8)).ForEach(call => call.SetException(Down()));
        for (int probe = 0; probe < 50; probe++)
        {
            (await clock.TickUntil(started.NextAsync(), Second / 100)).SetException(Down());
        }

        var lastProbe = await clock.TickUntil(started.NextAsync(), Second / 100);
        Assert.Equal((0, 32), (started.Unread, read));
        lastProbe.SetResult();
        var first = await started.NextAsync(2);
        Assert.Equal(0, started.Unread);
        first.ForEach(call => call.SetResult());
        var second = await started.NextAsync(4);
        Assert.Equal(0, started.Unread);

        answer.SetResult();
        second.ForEach(call => call.SetResult());
        Assert.Equal((1000, 0, 1000), (await run.Soon()).Totals());
    }

    [Theory]
    [MemberData(nameof(Kinds), MemberType = typeof(Jobs))]
    public async Task A_run_in_which_nothing_succeeds_gives_up_and_leaves_its_items_unsettled(string kind)
    {
        Report last = default;

        var thrown = await Throwing.CaughtAsync(() => Items(100).WithTimeProvider(_clock).PauseOnOutage(giveUpAfter: 60 * Second)
            .OnEnd(report => last = report).RunAs(kind, _ => throw Down()));

        Assert.IsType<HttpRequestException>(thrown);
        Assert.Equal((0, 0, 0), last.Totals());
        Assert.Equal(RunStatus.Failed, last.Status);
        Assert.InRange(_clock.Elapsed, 60 * Second, 90 * Second);
    }

    [Fact]
    public async Task An_item_that_always_looks_like_an_outage_holds_up_no_other_and_goes_to_the_policy_at_last()
    {
        var (clock, others, handled) = (new RunClock(leaps: false), new Signals<int>(), new Signals<long>());

        var run = Items(1000).WithTimeProvider(clock).PauseOnOutage(giveUpAfter: TimeSpan.FromDays(20))
            .OnFailure(failure => handled.Send(failure.Index))
            .ForEachAsync(
                async (x, _) =>
                {
                    await Task.Yield();
                    others.Send(x == 0 ? throw Down() : x % 10 == 0 ? throw new FormatException() : x);
                },
                maxConcurrency: 4).AsTask();

        await clock.TickUntil(others.NextAsync(900), Second / 100);
        Assert.DoesNotContain(0, await handled.NextAsync(99));
        var report = await clock.TickUntil(run, TimeSpan.FromDays(1));
        Assert.Equal((900, 100, 1000), report.Totals());
        Assert.IsType<HttpRequestException>(report.Failures[0].Exception);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task Such_an_item_is_found_out_even_if_others_have_filled_the_window_before_it_fails(bool othersFail)
    {
        var (clock, others, last) = (new RunClock(leaps: false), new Signals<int>(), new Signals<int>());
        var windowIsFull = others.NextAsync(6);
        async Task<int> Call(int x, CancellationToken token)
        {
            await (x == 0 ? windowIsFull : Task.CompletedTask);
            (x == (othersFail ? 29 : 7) ? last : others).Send(x);
            return x == 0 ? throw Down() : othersFail && x < 10 ? throw new FormatException() : x;
        }

        var calls = Items(30).WithTimeProvider(clock).PauseOnOutage(giveUpAfter: TimeSpan.FromDays(20)).SelectAsync(Call, 2);
        var run = othersFail ? calls.RunAsync().AsTask() : calls.ForEachAsync(_ => { }).AsTask();

        await clock.TickUntil(last.NextAsync(), Second / 100);
        var report = await clock.TickUntil(run, TimeSpan.FromHours(1));

        Assert.Equal(othersFail ? (20, 10, 30) : (29, 1, 30), report.Totals());
    }

    [Theory]
    [MemberData(nameof(Kinds), MemberType = typeof(Jobs))]
    public async Task The_wait_that_the_service_asks_for_holds_for_every_worker(string kind)
    {
        int early = 0;

        var report = await Items(20).WithTimeProvider(_clock).PauseOnOutage(delayFor: _ => 42 * Second)
            .RunAs(kind, x => _clock.Elapsed < 42 * Second && Interlocked.Increment(ref early) > 0 ? throw Down() : x);

        Assert.Equal(20, report.Succeeded);
        Assert.InRange(early, 1, 2);
    }

    [Theory]
    [MemberData(nameof(Kinds), MemberType = typeof(Jobs))]
    public async Task A_drain_ends_a_pause_at_once_and_cancellation_does_too(string kind)
    {
        var (drained, cancelled) = (new RunClock(leaps: false), new RunClock(leaps: false));
        using var cancel = new CancellationTokenSource();
        var draining = Items(100).WithTimeProvider(drained).PauseOnOutage().StopReadingOn(_stop.Token).RunAs(kind, _ => throw Down());
        var ending = Items(100).WithTimeProvider(cancelled).PauseOnOutage().WithCancellation(cancel.Token).RunAs(kind, _ => throw Down());
        await drained.Waits.NextAsync();
        await cancelled.Waits.NextAsync();

        await _stop.CancelAsync();
        await cancel.CancelAsync();

        var report = await draining;
        Assert.Equal((0, 0, 0), report.Totals());
        Assert.Equal((RunStatus.Stopped, true), (report.Status, report.Pending > 0));
        var thrown = await Assert.ThrowsAsync<OperationCanceledException>(() => ending);
        Assert.Equal(cancel.Token, thrown.CancellationToken);
        Assert.Contains(thrown.GetSuppressed(), failure => failure is HttpRequestException);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(4)]
    public async Task Progress_shows_the_pause(int concurrency)
    {
        var (clock, paused) = (new RunClock(leaps: false), new Signals<Report>());
        var run = Items(5).WithTimeProvider(clock).PauseOnOutage(giveUpAfter: Timeout.InfiniteTimeSpan).StopReadingOn(_stop.Token)
            .WithProgress(report =>
            {
                if (report.Status == RunStatus.Paused)
                {
                    paused.Send(report);
                }
            })
            .ForEachAsync((_, _) => Task.FromException(Down()), concurrency);

        Assert.InRange((await clock.TickUntil(paused.NextAsync(), Second / 4)).Pending, 1, 5);
        await _stop.CancelAsync();
        Assert.Equal(RunStatus.Stopped, (await run.Soon()).Status);
    }

    [Fact]
    public async Task A_handler_waits_out_an_outage_and_the_policy_sees_its_item_once()
    {
        var (seen, written) = (0, new List<int>());

        var report = await Enumerable.Range(0, 3)
            .AsFailable(OnError.Handle(_ => seen++), onFailure: async (x, _, _) => written.Add(_clock.Elapsed < Second ? throw Down() : x))
            .WithTimeProvider(_clock).PauseOnOutage().Select(x => 1 / (x - 1)).RunAsync().Soon();

        Assert.Equal((2, 1, 3), report.Totals());
        Assert.Equal([1], written);
        Assert.Equal(1, seen);
    }

    [Fact]
    public async Task An_item_whose_dead_letter_a_drain_has_left_unwritten_stays_unsettled()
    {
        var report = await Items(3).WithTimeProvider(_clock).PauseOnOutage().StopReadingOn(_stop.Token)
            .OnFailureAsync(async (_, _) =>
            {
                await _stop.CancelAsync();
                throw Down();
            })
            .Select(x => 1 / (x - 1)).RunAsync().Soon();

        Assert.Equal((1, RunStatus.Stopped), (report.ResumeAt, report.Status));
    }

    [Fact]
    public async Task No_wait_counts_towards_the_timeout()
    {
        var report = await Items(3).WithTimeProvider(_clock).WithTimeout(Second).PauseOnOutage().Throttle(1, 10 * Second)
            .WithRetry(new() { Delay = 20 * Second, Jitter = false, MaxAttempts = 9 })
            .ForEachAsync(async (_, token) =>
            {
                token.ThrowIfCancellationRequested();
                _ = _clock.Elapsed < 30 * Second ? throw Down() : _clock.Elapsed < 45 * Second ? throw new IOException() : 0;
            }).Soon();

        Assert.Equal((3, 0, 3), report.Totals());
    }

    [Fact]
    public void A_probe_that_times_out_does_not_end_the_pause()
    {
        var (calls, logger) = (0, new FakeLogger());

        Items(2, OnError.Log(logger)).WithTimeProvider(_clock).PauseOnOutage()
            .ForEach(x => _ = ++calls == 1 ? throw Down() : x == 0 ? throw new TimeoutException() : x);

        Assert.Equal([6, 2, 7], logger.Collector.GetSnapshot().Select(entry => entry.Id.Id));
    }

    [Fact]
    public async Task A_sequence_is_read_again_only_while_it_has_given_nothing()
    {
        int reads = 0;
        IEnumerable<int> Lines(int failsAt)
        {
            for (int line = 0; line < 2; line++)
            {
                yield return line == failsAt && ++reads % 3 != 0 ? throw Down() : line;
            }
        }

        var items = Items(1).WithTimeProvider(_clock).PauseOnOutage();

        Assert.Equal([0, 1], items.SelectMany(_ => Lines(0)).ToList());
        Assert.Equal([0, 1], await items.SelectManyAsync((_, _) => Lines(0).ToAsyncEnumerable()).ToListAsync());
        Assert.Throws<HttpRequestException>(() => items.SelectMany(_ => Lines(1)).ToList());
        Assert.IsType<HttpRequestException>(await items.SelectManyAsync((_, _) => Lines(1).ToAsyncEnumerable()).ToListAsync().Thrown());
    }

    [Fact]
    public void A_predicate_or_a_delay_that_throws_ends_the_run_and_rejects_nothing()
    {
        var broken = new InvalidOperationException();
        Failable<int>[] runs = [Items(2).PauseOnOutage(when: _ => throw broken), Items(2).PauseOnOutage(delayFor: _ => throw broken)];

        Assert.All(runs, run => Assert.Contains(
            broken, Assert.Throws<HttpRequestException>(() => run.ForEach(_ => throw Down())).GetSuppressed()));
    }

    [Fact]
    public void IsOutage_knows_a_service_that_is_down_from_one_that_refuses_an_item()
    {
        static Exception Status(int code) => new HttpRequestException(null, null, (HttpStatusCode)code);

        Assert.All(
            [Status(429), Status(502), Status(503), Status(504), new SocketException(), new InvalidOperationException(null, Down())],
            exception => Assert.True(exception.IsOutage()));
        Assert.All(
            [Status(400), Status(404), Status(500), new IOException(), new SocketException((int)SocketError.OperationAborted)],
            exception => Assert.False(exception.IsOutage()));
        Assert.Throws<ArgumentOutOfRangeException>("giveUpAfter", () => Items(1).PauseOnOutage(giveUpAfter: TimeSpan.Zero));
    }
}
