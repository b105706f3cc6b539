using System.Collections.Concurrent;
using static Unfazed.Tests.Jobs;

namespace Unfazed.Tests;

public sealed class KeyOrderTests : IDisposable
{
    private readonly RunClock _clock = new();
    private readonly CancellationTokenSource _stop = new();

    public void Dispose() => _stop.Dispose();

    [Theory]
    [InlineData(1, true)]
    [InlineData(3, false)]
    [InlineData(3, true)]
    [InlineData(100, false)]
    public async Task Order_holds_through_every_later_stage_with_retries_pauses_and_Unordered(int keys, bool finishesAtOnce)
    {
        ConcurrentQueue<int> first = [], second = [];
        ConcurrentDictionary<(int, object), bool> failedOnce = [];
        async Task<int> Work(int x, ConcurrentQueue<int> log)
        {
            await Task.CompletedTask.ConfigureAwait(finishesAtOnce ? default : ConfigureAwaitOptions.ForceYielding);
            log.Enqueue(x % 17 < 2 && failedOnce.TryAdd((x, log), true) ? throw (x % 17 == 0 ? Down() : new IOException()) : x);
            return x;
        }

        var report = await Items(600).WithTimeProvider(_clock).Unordered().PauseOnOutage().WithRetry(new())
            .InOrderBy(x => x % keys == 0 ? null : $"{x % keys}")
            .SelectAsync((x, _) => Work(x, first), 4).SelectMany(x => new[] { x }).ForEachAsync((x, _) => Work(x, second), 8).Soon();

        Assert.Equal((600, 0, 600), report.Totals());
        Assert.All([first, second], log => Assert.Equal(Enumerable.Range(0, 600).OrderBy(x => x % keys), log.OrderBy(x => x % keys)));
    }

    [Fact]
    public async Task A_stuck_key_holds_up_no_other_takes_one_worker_and_no_part_of_the_timeout()
    {
        var (stuck, handled) = (Latch(), new Signals<long>());

        var run = Items(300).WithTimeProvider(_clock).WithTimeout(Second).OnFailure(failure => handled.Send(failure.Index))
            .InOrderBy(x => x < 10 ? "slow" : x % 2 == 0 ? "A" : "a", StringComparer.OrdinalIgnoreCase)
            .ForEachAsync((x, token) => x == 0 ? stuck.Task : x < 10 ? Task.Delay(0, token) : throw new IOException(), 2);

        Assert.Equal(Enumerable.Range(10, 290).Select(x => (long)x), await handled.NextAsync(290));
        _clock.Advance(10 * Second);
        stuck.SetResult();
        Assert.Equal((10, 290, 300), (await run.Soon()).Totals());
    }

    [Fact]
    public async Task One_key_fills_the_window_and_a_drain_finishes_the_items_that_wait()
    {
        var (stuck, read) = (Latch(), new Signals<int>());
        var run = Items(1000).Peek(read.Send).StopReadingOn(_stop.Token).InOrderBy(_ => 0).ForEachAsync((_, _) => stuck.Task, 3);

        await read.NextAsync(48);
        await _stop.CancelAsync();
        stuck.SetResult();

        Assert.Equal((48, 0, 48), (await run.Soon()).Totals());
    }

    [Fact]
    public async Task A_drain_in_an_outage_leaves_the_rest_of_a_key_unstarted()
    {
        var (read, fails) = (new Signals<int>(), Latch());
        ConcurrentQueue<int> started = [];
        var run = Items(10).WithTimeProvider(new RunClock(leaps: false)).PauseOnOutage().StopReadingOn(_stop.Token).Peek(read.Send)
            .InOrderBy(_ => 0).Peek(_ => { }).ForEachAsync(
                (x, _) =>
                {
                    started.Enqueue(x);
                    return fails.Task;
                },
                maxConcurrency: 4);

        await read.NextAsync(10);
        await _stop.CancelAsync();
        fails.SetException(Down());

        var report = await run.Soon();
        Assert.Equal((0, 0, 0, 10), (report.Succeeded, report.Failed, report.ResumeAt, report.Pending));
        Assert.Equal([0], started);
    }

    [Fact]
    public async Task So_does_one_that_leaves_a_dead_letter_unwritten()
    {
        var read = new Signals<int>();
        ConcurrentQueue<int> started = [];

        var report = await Items(5).WithTimeProvider(_clock).PauseOnOutage().StopReadingOn(_stop.Token).Peek(read.Send).InOrderBy(_ => 0)
            .OnFailureAsync(async (_, _) =>
            {
                await _stop.CancelAsync();
                throw Down();
            })
            .ForEachAsync(
                async (x, _) =>
                {
                    started.Enqueue(x);
                    await read.NextAsync(x == 0 ? 5 : 0);
                    throw new IOException();
                },
                maxConcurrency: 4).Soon();

        Assert.Equal((0, RunStatus.Stopped), (report.ResumeAt, report.Status));
        Assert.Equal([0], started);
    }

    [Fact]
    public async Task A_failure_takes_its_turn_and_the_next_item_starts_once_the_handlers_have_finished()
    {
        ConcurrentQueue<string> events = [];

        await Items(6).InOrderBy(_ => 0).Select(x => x == 3 ? throw new IOException() : x)
            .OnFailureAsync(async (failure, _) =>
            {
                await Task.Yield();
                events.Enqueue($"handled{failure.Index}");
            })
            .ForEachAsync(
                async (x, _) =>
                {
                    await Task.Yield();
                    events.Enqueue(x == 1 ? throw new IOException() : $"{x}");
                },
                maxConcurrency: 4).Soon();

        Assert.Equal(["0", "handled1", "2", "handled3", "4", "5"], events);
    }

    [Fact]
    public async Task Values_of_a_key_share_a_chunk_and_chunks_that_share_a_key_never_overlap()
    {
        string[] keys = ["a", "a", "b", "b", "c", "a", "d", "b"];
        var (started, first) = (new Signals<int>(), Latch());

        var run = Items(8).InOrderBy(x => keys[x]).SelectAsync(async (x, _) => x, 4).InChunks(2).ForEachAsync(
            (chunk, _) =>
            {
                started.Send(chunk[0]);
                return chunk[0] == 0 ? first.Task : Task.CompletedTask;
            },
            maxConcurrency: 4);

        Assert.Equal([0, 2, 6], (await started.NextAsync(3)).Order());
        Assert.Equal(0, started.Unread);
        first.SetResult();
        Assert.Equal((4, 8), (await started.NextAsync(), (await run.Soon()).Succeeded));
    }

    [Fact]
    public async Task Two_keys_both_hold()
    {
        ConcurrentQueue<int> log = [];

        await Items(300).InOrderBy(x => x % 5).InOrderBy(x => x % 7)
            .ForEachAsync((x, _) => Task.Run(() => log.Enqueue(x), default), 8).Soon();

        Assert.All([5, 7], keys => Assert.Equal(Enumerable.Range(0, 300).OrderBy(x => x % keys), log.OrderBy(x => x % keys)));
    }

    [Fact]
    public async Task A_key_that_throws_fails_its_item_and_an_idle_key_is_forgotten()
    {
        var (channel, done) = (Waiting.Holding(0, 1, 2), new Signals<int>());
        List<WeakReference> keys = [];
        object KeyOf(int x)
        {
            object key = new int[1 / x];
            keys.Add(new(key));
            return key;
        }

        var run = channel.Reader.ReadAllAsync().AsFailable(OnError.Continue).WithCheckpoint(x => x, done.Send, TimeSpan.Zero)
            .InOrderBy(KeyOf).ForEachAsync((_, _) => Task.CompletedTask, 4);
        while (await done.NextAsync() != 2)
        {
        }

        GC.Collect();
        Assert.False(keys[0].IsAlive);
        channel.Writer.Complete();
        Assert.Equal((2, 1, 3), (await run.Soon()).Totals());
    }

    [Fact]
    public async Task With_InParallel_it_works_or_is_refused_when_the_pipeline_is_built()
    {
        var keyed = Items(50).InParallel(4).InOrderBy(_ => 0);
        List<int> log = [];

        Assert.Contains("InOrderBy", Assert.Throws<InvalidOperationException>(() => keyed.Select(x => x)).Message);
        Assert.Throws<InvalidOperationException>(() => keyed.ForEach(log.Add));
        await keyed.ForEachAsync((x, _) => Task.Run(() => log.Add(x), default)).Soon();
        Items(50).InParallel(4).Select(x => x + 50).Unordered().InOrderBy(_ => 0).ForEach(log.Add);
        Assert.Equal(Enumerable.Range(0, 100), log);
    }
}
