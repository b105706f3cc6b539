using Microsoft.Extensions.Time.Testing;

namespace Unfazed.Tests;

/// <summary>Endings and outages that come while a read or a call is under way.</summary>
public class InterruptedReadTests
{
    [Fact]
    public async Task A_bad_message_that_arrives_while_the_run_fails_is_not_lost()
    {
        var clock = new FakeTimeProvider();
        var (fatal, bad) = (new InvalidOperationException(), new FormatException());
        int reads = 0;

        var thrown = await Throwing.CaughtAsync(async () => _ = await Failable
            .ReceiveAsync(ReceiveAsync, OnError.Continue.For<FormatException>())
            .WithTimeProvider(clock)
            .InChunks(10, maxWait: TimeSpan.FromSeconds(1))
            .ForEachAsync((_, _) => Task.FromException(fatal)));

        Assert.Same(fatal, thrown);
        Assert.Contains(bad, thrown.GetSuppressed());

        async Task<int> ReceiveAsync(CancellationToken token)
        {
            if (reads++ == 0)
            {
                return 0;
            }

            clock.Advance(TimeSpan.FromSeconds(1));
            await Task.Delay(Timeout.Infinite, token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            throw bad;
        }
    }

    [Fact]
    public async Task A_drain_while_only_the_source_is_down_finishes_the_items_that_wait_for_their_key()
    {
        using var drain = new CancellationTokenSource();
        var drained = Task.Delay(Timeout.Infinite, drain.Token);
        var clock = new FakeTimeProvider();
        List<int> done = [];

        var report = await Failable
            .ReadPagesAsync(0, FetchAsync, (int id) => id, OnError.Throw)
            .PauseOnOutage(e => e is IOException, delayFor: _ =>
            {
                drain.Cancel();
                return null;
            })
            .WithTimeProvider(clock)
            .StopReadingOn(drain.Token)
            .InOrderBy(_ => "one key")
            .ForEachAsync(WorkAsync, maxConcurrency: 2)
            .AsTask()
            .WaitAsync(Throwing.Patience);

        Assert.Equal([1, 2, 3, 4, 5, 6], done);
        Assert.Equal((6, 0), (report.Succeeded, report.Pending));

        static Task<int[]> FetchAsync(int after, CancellationToken token) =>
            after == 0 ? Task.FromResult<int[]>([1, 2, 3, 4, 5, 6]) : throw new IOException();

        async Task WorkAsync(int id, CancellationToken token)
        {
            await drained.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing | ConfigureAwaitOptions.ForceYielding);
            done.Add(id);
        }
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_drain_in_an_outage_after_SelectMany_still_handles_the_failures_before_it(bool isAsync)
    {
        using var drain = new CancellationTokenSource();
        var parsed = Enumerable.Range(0, 2).AsFailable(OnError.Continue)
            .PauseOnOutage(e => e is IOException)
            .StopReadingOn(drain.Token)
            .InChunks(2)
            .Bind(_ => new[] { Result.Success(0), Result.Failure<int>(new FormatException()) })
            .InParallel(2)
            .Select(x => x)
            .InParallel(1);

        var report = await (isAsync
            ? parsed.SelectManyAsync((_, _) => AsyncEnumerable.Range(0, 3)).Peek(MeetOutage).RunAsync()
            : parsed.SelectMany(_ => Enumerable.Range(0, 3)).Peek(MeetOutage).RunAsync());

        Assert.Equal((0, 1, 1), (report.Succeeded, report.Failed, report.Pending));

        void MeetOutage(int value)
        {
            drain.Cancel();
            throw new IOException();
        }
    }

    [Fact]
    public async Task A_receive_that_hangs_long_before_each_outage_gives_no_item()
    {
        using var drain = new CancellationTokenSource();
        var clock = new FakeTimeProvider();
        int calls = 0;

        var running = Failable.ReceiveAsync(ReceiveAsync, OnError.Continue)
            .PauseOnOutage(e => e is IOException, giveUpAfter: TimeSpan.FromHours(24))
            .WithTimeProvider(clock)
            .StopReadingOn(drain.Token)
            .RunAsync()
            .AsTask()
            .WaitAsync(Throwing.Patience);
        while (!running.IsCompleted)
        {
            clock.Advance(TimeSpan.FromSeconds(5));
            await Task.Yield();
        }

        var report = await running;
        Assert.Equal((1, 0), (report.Succeeded, report.Failed));

        async Task<int> ReceiveAsync(CancellationToken token)
        {
            if (++calls == 10)
            {
                drain.Cancel();
                return 0;
            }

            await Task.Delay(TimeSpan.FromHours(6), clock, token);
            throw new IOException();
        }
    }

    [Fact]
    public async Task A_save_that_waits_out_an_outage_beside_a_silent_source_brings_no_progress_with_it()
    {
        var saved = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        var clock = new FakeTimeProvider();
        bool isSilent = false;
        int saves = 0, reportsInSilence = 0;

        await Source().AsFailable(OnError.Throw)
            .WithCheckpoint(x => x, Save)
            .PauseOnOutage(e => e is IOException, giveUpAfter: Timeout.InfiniteTimeSpan)
            .WithProgress(_ => reportsInSilence += isSilent ? 1 : 0)
            .WithTimeProvider(clock)
            .RunAsync()
            .AsTask()
            .WaitAsync(Throwing.Patience);

        Assert.Equal((2, 0), (saves, reportsInSilence));

        async IAsyncEnumerable<int> Source()
        {
            yield return 1;
            for (isSilent = true; !saved.Task.IsCompleted; await Task.Yield())
            {
                clock.Advance(TimeSpan.FromSeconds(1));
            }

            isSilent = false;
        }

        void Save(int key)
        {
            if (++saves == 1)
            {
                throw new IOException();
            }

            saved.SetResult();
        }
    }

    [Fact]
    public async Task A_cancellation_just_after_a_timeout_is_thrown_as_the_callers_own()
    {
        using var caller = new CancellationTokenSource();
        var clock = new FakeTimeProvider();

        var thrown = await Throwing.CaughtAsync(async () => _ = await Enumerable.Range(0, 1)
            .AsFailable(OnError.Continue)
            .WithTimeout(TimeSpan.FromSeconds(1), clock)
            .PauseOnOutage(when: _ =>
            {
                caller.Cancel();
                return false;
            })
            .ForEachAsync(HangAsync, maxConcurrency: 1, caller.Token));

        Assert.Equal(caller.Token, Assert.IsAssignableFrom<OperationCanceledException>(thrown).CancellationToken);

        Task HangAsync(int item, CancellationToken token)
        {
            clock.Advance(TimeSpan.FromSeconds(1));
            return Task.Delay(Timeout.Infinite, token);
        }
    }
}
