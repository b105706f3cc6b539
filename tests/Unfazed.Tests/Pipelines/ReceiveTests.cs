using System.Collections.Concurrent;
using static Unfazed.Tests.Jobs;

namespace Unfazed.Tests;

public sealed class ReceiveTests : IDisposable
{
    private readonly RunClock _clock = new();
    private readonly CancellationTokenSource _stop = new();

    public void Dispose() => _stop.Dispose();

    [Theory]
    [InlineData(1)]
    [InlineData(4)]
    public async Task A_message_that_cannot_be_parsed_is_an_item_and_a_drain_ends_the_wait(int concurrency)
    {
        using var queue = new BlockingCollection<string> { "1", "x", "3" };
        var saves = new Signals<int>();
        bool tookPoolThread = false;
        int Consume(CancellationToken token)
        {
            tookPoolThread |= Thread.CurrentThread.IsThreadPoolThread;
            return int.Parse(queue.Take(token), provider: null);
        }

        var run = Failable.Receive(Consume, OnError.Continue, label: x => -x).WithTimeProvider(_clock).WithCheckpoint(x => x, saves.Send)
            .StopReadingOn(_stop.Token).ForEachAsync(async (x, _) => ArgumentOutOfRangeException.ThrowIfEqual(x, 3), concurrency);
        while (await _clock.TickUntil(saves.NextAsync(), Second) != 3)
        {
        }

        await _stop.CancelAsync();
        var report = await run.Soon();
        Assert.Equal((1, 2, 3), report.Totals());
        Assert.Equal([(1, null, null), (2, 3, -3)], report.Failures.Select(failure => (failure.Index, failure.Item, failure.Label)));
        Assert.Equal((RunStatus.Stopped, false), (report.Status, tookPoolThread));
    }

    [Fact]
    public async Task An_outage_is_no_item_and_what_the_policy_does_not_handle_ends_the_run()
    {
        int calls = 0;
        Report last = default;
        var policy = OnError.Continue.For<FormatException>();

        var thrown = await Failable
            .ReceiveAsync(async _ => ++calls < 5 ? throw Down() : calls < 7 ? calls : throw new IOException(), policy)
            .WithTimeProvider(_clock).PauseOnOutage().OnEnd(report => last = report).RunAsync().Thrown();

        Assert.IsType<IOException>(thrown);
        Assert.Equal((2, 0, 2), last.Totals());
    }

    [Fact]
    public async Task A_client_that_throws_for_ever_is_called_ten_times_a_second_or_so()
    {
        var thrown = await Failable.Receive<int>(_ => throw new IOException(), OnError.Continue).WithTimeProvider(_clock).MaxFailures(200)
            .RunAsync().Thrown();

        Assert.IsType<TooManyFailuresException>(thrown);
        Assert.InRange(_clock.Elapsed, 9 * Second, 20 * Second);
    }

    [Fact]
    public async Task A_probe_that_meets_a_quiet_topic_ends_the_pause()
    {
        var (calls, reports) = (0, new Signals<RunStatus>());
        var clock = new RunClock(leaps: false);
        async Task<int> Consume(CancellationToken token)
        {
            await Task.Delay(++calls == 1 ? throw Down() : Timeout.Infinite, token);
            return 0;
        }

        var run = Failable.ReceiveAsync(Consume, OnError.Continue).WithTimeProvider(clock).PauseOnOutage().StopReadingOn(_stop.Token)
            .WithProgress(report => reports.Send(report.Status)).RunAsync();
        clock.Advance(Second / 4);

        Assert.Equal(RunStatus.Paused, await reports.NextAsync());
        Assert.Equal(RunStatus.Running, await clock.TickUntil(reports.NextAsync(), Second));
        await _stop.CancelAsync();
        Assert.Equal((0, 0, 0), (await run.Soon()).Totals());
    }
}
