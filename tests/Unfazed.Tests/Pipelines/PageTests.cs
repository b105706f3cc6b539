using static Unfazed.Tests.Jobs;

namespace Unfazed.Tests;

public class PageTests
{
    private readonly RunClock _clock = new();
    private readonly SortedSet<int> _undone = [.. Enumerable.Range(1, 100).Select(x => x * 3)];

    [Fact]
    public void A_query_that_shrinks_loses_no_row_across_restarts()
    {
        int saved = 0;
        Report report;
        do
        {
            using var stop = new CancellationTokenSource();
            int budget = 17;
            report = Failable.ReadPages(saved, Fetch, key: id => id, OnError.Continue)
                .WithCheckpoint(id => id, id => saved = id).StopReadingOn(stop.Token)
                .ForEach(id =>
                {
                    if (_undone.Remove(id == 30 ? throw new IOException() : id) && --budget == 0)
                    {
                        stop.Cancel();
                    }
                });
        }
        while (report.Status == RunStatus.Stopped);

        Assert.Equal([30], _undone);
        Assert.Equal((300, RunStatus.Completed), (saved, report.Status));
    }

    [Fact]
    public async Task A_fetch_may_give_an_array_a_list_or_a_read_only_list()
    {
        AsyncFailable<int>[] sources =
        [
            Failable.ReadPagesAsync(270, (after, _) => Task.FromResult(Fetch(after)), id => id, OnError.Throw),
            Failable.ReadPagesAsync(270, (after, _) => Task.FromResult(Fetch(after).ToArray()), id => id, OnError.Throw),
            Failable.ReadPagesAsync(270, (after, _) => Task.FromResult<IReadOnlyList<int>>(Fetch(after)), id => id, OnError.Throw),
            Failable.ReadPagesAsync(270, async (after, _) => Fetch(after), id => id, OnError.Throw),
        ];

        foreach (var source in sources)
        {
            Assert.Equal(_undone.TakeLast(10), await source.ToListAsync());
            Assert.Equal(10, await source.CountAsync());
        }
    }

    [Fact]
    public void A_page_that_would_come_for_ever_or_is_null_ends_the_run()
    {
        Assert.Contains("ends on the key", Refusal(after => [.. _undone.Where(id => id >= after).Take(7)]));
        Assert.Contains("null", Refusal(_ => null));

        static string Refusal(Func<int, int[]> fetch) =>
            Assert.Throws<InvalidOperationException>(() => Failable.ReadPages(0, fetch, id => id, OnError.Continue).Run()).Message;
    }

    [Fact]
    public async Task A_fetch_is_paused_and_retried_but_is_never_the_policys()
    {
        int fetches = 0;
        List<int> Flaky(int after) => ++fetches is 2 or 3 or 4 ? throw Down() : fetches is 6 or 7 ? throw new IOException() : Fetch(after);
        var pages = Failable.ReadPages(0, Flaky, id => id, OnError.Continue).WithTimeProvider(_clock).PauseOnOutage();

        Assert.Equal(_undone, pages.WithRetry(new()).ToList());
        fetches = 0;
        Assert.Equal(100, (await pages.WithRetry(new()).RunAsync()).Succeeded);
        fetches = 0;
        Assert.Single(Assert.Throws<IOException>(() => pages.WithRetry(new() { MaxAttempts = 2 }).Run()).GetSuppressed());
    }

    [Fact]
    public async Task One_connection_serves_the_fetch_the_lambdas_the_handler_and_the_checkpoint()
    {
        var connection = new Gauge();
        async Task<T> Use<T>(Func<T> work)
        {
            using var use = connection.Enter();
            _clock.Advance(Second);
            await Task.Yield();
            return work();
        }

        int saves = 0;
        var report = await Failable.ReadPagesAsync(0, (after, _) => Use(() => Fetch(after)), id => id, OnError.Continue, label: id => id)
            .WithTimeProvider(_clock).WithCheckpointAsync(id => id, (_, _) => Use(() => saves++)).OnFailureAsync((_, _) => Use(() => 0))
            .ForEachChunkAsync(5, (chunk, _) => Use(() => chunk.Sum(id => 1 / (id - 30))), splitOnFailure: true).Soon();

        Assert.Equal((99, 30, 1), (report.Succeeded, report.Failures[0].Label, connection.Peak));
        Assert.InRange(saves, 20, 30);
    }

    private List<int> Fetch(int after) => [.. _undone.Where(id => id > after).Take(7)];
}
