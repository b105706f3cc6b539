using System.Collections.Concurrent;
using static Unfazed.Tests.Jobs;

namespace Unfazed.Tests;

public sealed class CheckpointTests : IDisposable
{
    private readonly RunClock _clock = new();
    private readonly CancellationTokenSource _stop = new();
    private readonly List<int> _saved = [];

    public void Dispose() => _stop.Dispose();

    [Fact]
    public void It_is_saved_once_in_an_interval_if_it_has_changed_and_at_the_end()
    {
        var items = Items(8).WithTimeProvider(_clock);
        List<int> everyThree = [], onlyAtEnd = [];

        items.WithCheckpoint(x => Math.Min(x, 5) * 10, _saved.Add).WithCheckpoint(x => x, everyThree.Add, 3 * Second)
            .WithCheckpoint(x => x, onlyAtEnd.Add, Timeout.InfiniteTimeSpan).ForEach(_ => _clock.Advance(Second));

        Assert.Equal([0, 10, 20, 30, 40, 50], _saved);
        Assert.Equal([2, 5, 7], everyThree);
        Assert.Equal([7], onlyAtEnd);
        Assert.Throws<ArgumentOutOfRangeException>("every", () => items.WithCheckpoint(x => x, _saved.Add, -Second));
        Assert.Equal(0, Items(0).WithCheckpoint(x => x, _ => Assert.Fail()).Run().Succeeded);
    }

    [Fact]
    public async Task It_never_passes_an_unsettled_value_in_whatever_order_they_finish()
    {
        var random = new Random(7);
        for (int round = 0; round < 30; round++)
        {
            var (calls, saves) = (Enumerable.Range(0, 12).Select(_ => Latch()).ToArray(), new Signals<int>());
            var run = Items(12).Unordered().WithCheckpoint(x => x, saves.Send, TimeSpan.Zero).ForEachAsync((x, _) => calls[x].Task, 12);

            int frontier = -1;
            foreach (var call in calls.OrderBy(_ => random.Next()))
            {
                call.SetResult();
                for (int settled = calls.TakeWhile(each => each.Task.IsCompleted).Count() - 1; frontier < settled;)
                {
                    frontier = await saves.NextAsync();
                    Assert.InRange(frontier, 0, settled);
                }
            }

            await run.Soon();
            Assert.Equal(0, saves.Unread);
        }
    }

    [Fact]
    public async Task A_settled_failure_does_not_hide_the_key_before_it()
    {
        var (saves, first, last, lastHasStarted, handled) = (new Signals<int>(), Latch(), Latch(), Latch(), Latch());
        var run = Items(4).Unordered().Select(x => x == 2 ? throw new IOException() : x).WithCheckpoint(x => x, saves.Send, TimeSpan.Zero)
            .OnFailure(_ => handled.SetResult())
            .ForEachAsync((x, _) => x == 0 ? first.Task : x == 3 && lastHasStarted.TrySetResult() ? last.Task : Task.CompletedTask, 2);

        await Task.WhenAll(lastHasStarted.Soon(), handled.Soon());
        first.SetResult();

        Assert.Equal(1, await saves.NextAsync());
        last.SetResult();
        Assert.Equal((3, 1, 4), (await run.Soon()).Totals());
    }

    [Fact]
    public async Task It_keeps_source_order_after_an_unordered_stage()
    {
        var lastHasRun = Latch();

        await Items(3).Unordered().SelectAsync(
            async (x, _) =>
            {
                await (x == 0 || (x == 2 && lastHasRun.TrySetResult()) ? lastHasRun.Task : Task.CompletedTask);
                return x;
            },
            maxConcurrency: 2).WithCheckpoint(x => x, _saved.Add, TimeSpan.Zero).RunAsync().Soon();

        Assert.Equal([0, 1, 2], _saved);
    }

    [Theory]
    [InlineData("before")]
    [InlineData("key")]
    [InlineData("after")]
    public async Task It_waits_for_the_dead_letter_wherever_the_item_fails(string where)
    {
        int FailAt(string place, int x) => place == where && x == 2 ? throw new IOException() : x;

        var thrown = await Items(9).Select(x => FailAt("before", x)).WithCheckpoint(x => FailAt("key", x), _saved.Add)
            .OnFailure(_ => throw new FormatException()).ForEachAsync(async (x, _) => FailAt("after", x), 4).Thrown();

        Assert.IsType<FormatException>(thrown);
        Assert.InRange(_saved.LastOrDefault(), 0, 1);
    }

    [Fact]
    public void A_key_that_several_values_share_is_saved_only_when_their_item_is_settled()
    {
        static IEnumerable<int> Lines(int order, bool breaks) =>
            Enumerable.Range(0, 3).Select(n => breaks && n == 2 ? throw new IOException() : order);
        List<string> events = [];
        Failable<int> Orders(ErrorPolicy policy) => Items(3, policy).SelectMany(order => Lines(order, breaks: order == 1))
            .WithCheckpoint(order => order, order => events.Add($"saved{order}"), TimeSpan.Zero).Peek(order => events.Add($"{order}"));

        Orders(OnError.Handle(_ => events.Add("rejected"))).Take(7).Run();
        Assert.Equal("0 0 0 saved0 1 1 rejected saved1 2 2", string.Join(' ', events));

        events.Clear();
        Assert.Throws<IOException>(() => Orders(OnError.Throw).Run());
        Assert.Equal("0 0 0 saved0 1 1", string.Join(' ', events));
    }

    [Fact]
    public void It_never_passes_an_open_chunk_and_passes_what_was_filtered_or_rejected()
    {
        List<string> events = [];

        Items(7).WithCheckpoint(x => (Page: "a", Row: x), key => events.Add($"saved{key.Row}"), TimeSpan.Zero)
            .Where(x => 5 / (x - 1) < 9 && x != 6).ForEachChunk(3, chunk => events.Add(string.Concat(chunk)));

        Assert.Equal(["023", "saved3", "45", "saved6"], events);
    }

    [Theory]
    [InlineData("sync")]
    [InlineData("parallel")]
    [InlineData("async")]
    [InlineData("concurrent")]
    public async Task It_is_saved_while_the_source_is_idle(string kind)
    {
        using var queue = new BlockingCollection<int> { 1, 2, 3 };
        var saves = new Signals<int>();
        var items = queue.GetConsumingEnumerable().AsFailable(OnError.Throw).WithTimeProvider(_clock).WithCheckpoint(x => x, saves.Send);

        var run = items.RunAs(kind == "sync" ? "sequential" : kind, x => x);
        while (await _clock.TickUntil(saves.NextAsync(), Second) != 3)
        {
        }

        queue.CompleteAdding();
        Assert.Equal(3, (await run).Succeeded);
        Assert.Equal(0, saves.Unread);
    }

    [Fact]
    public async Task The_last_save_gets_a_token_that_is_not_cancelled()
    {
        var thrown = await Items(9).WithTimeProvider(_clock)
            .WithCheckpointAsync(x => x, async (x, token) => _saved.Add(token.IsCancellationRequested ? -1 : x))
            .ForEachAsync(
                async (x, token) =>
                {
                    await (x == 4 ? _stop.CancelAsync() : Task.CompletedTask);
                    token.ThrowIfCancellationRequested();
                },
                cancellationToken: _stop.Token).Thrown();

        Assert.IsAssignableFrom<OperationCanceledException>(thrown);
        Assert.Equal([3], _saved);
    }

    [Fact]
    public async Task A_save_that_fails_ends_the_run_unless_it_is_an_outage()
    {
        var broken = new IOException();
        var items = Items(1000).WithTimeProvider(_clock).PauseOnOutage();
        int calls = 0;

        Assert.Same(broken, Throwing.Caught(() => items.WithCheckpoint(x => x, _ => throw broken, TimeSpan.Zero).ForEach(_ => calls++)));
        Assert.Equal(1, calls);
        var report = await items.WithCheckpointAsync(x => x, async (x, _) => _saved.Add(_clock.Elapsed < Second ? throw Down() : x))
            .RunAsync().Soon();
        Assert.Equal(1000, report.Succeeded);
        Assert.Equal([999], _saved);
    }

    [Fact]
    public void In_a_steady_run_it_allocates_nothing_for_an_item() => Allocation.AssertNonePerItem(count =>
    {
        var items = new int[count].AsFailable(OnError.Throw).Select((_, index) => index).WithCheckpoint(x => x, _ => { }).InOrderBy(x => x);
        return () => items.Run();
    });
}
