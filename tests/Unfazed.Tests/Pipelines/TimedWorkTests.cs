using System.Collections.Concurrent;
using static Unfazed.Tests.Jobs;

namespace Unfazed.Tests;

/// <summary>What a run does while no item moves.</summary>
public class TimedWorkTests
{
    private readonly RunClock _clock = new(leaps: false);
    private readonly Signals<Report> _reports = new();

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task Progress_catches_up_while_the_source_is_silent(bool inChunks)
    {
        var channel = Waiting.Holding([.. Enumerable.Range(0, 10)]);
        var items = channel.Reader.ReadAllAsync().AsFailable(OnError.Throw).WithTimeProvider(_clock).WithProgress(_reports.Send);

        var run = inChunks ? items.ForEachChunkAsync(500, _ => { }, maxWait: Second) : items.ForEachAsync(async (_, _) => { }, 4);

        await ReportWith(report => report is { ResumeAt: 10, Status: RunStatus.Running });
        channel.Writer.Complete();
        Assert.Equal(RunStatus.Completed, (await run.Soon()).Status);
    }

    [Theory]
    [InlineData("parallel")]
    [InlineData("concurrent")]
    public async Task Progress_comes_while_every_call_is_stuck(string kind)
    {
        using var stuck = new ManualResetEventSlim();

        var run = Items(5).WithTimeProvider(_clock).WithProgress(_reports.Send)
            .RunAs(kind, x => x < 3 || stuck.Wait(Throwing.Patience) ? x : throw new TimeoutException());

        await ReportWith(report => report is { Succeeded: 3, Pending: 2 });
        stuck.Set();
        Assert.Equal((5, 0, 5), (await run).Totals());
    }

    [Fact]
    public async Task In_a_sequential_run_progress_overlaps_neither_the_source_nor_a_call()
    {
        var busy = new Gauge();
        async Task Spend()
        {
            using var use = busy.Enter();
            _clock.Advance(Second);
            await Task.Yield();
        }

        async IAsyncEnumerable<int> Source()
        {
            for (int i = 0; i < 200; i++)
            {
                await Spend();
                yield return i;
            }
        }

        var report = await Source().AsFailable(OnError.Throw).WithTimeProvider(_clock).WithProgress(_ => busy.During(() => 0))
            .ForEachAsync((_, _) => Spend()).Soon();

        Assert.Equal((1, 400 * Second), (busy.Peak, report.Elapsed));
    }

    [Theory]
    [InlineData("sequence")]
    [InlineData("async iterator")]
    [InlineData("parallel")]
    [InlineData("sync run")]
    public async Task MaxWait_holds_behind_a_source_that_blocks(string kind)
    {
        using var queue = new BlockingCollection<int> { 1, 2, 3 };
        var saved = new Signals<int>();
        var (messages, policy) = (queue.GetConsumingEnumerable(), OnError.Throw);
        void Save(IReadOnlyList<int> chunk) => chunk.ToList().ForEach(saved.Send);

        var run = Task.Run(async () => kind switch
        {
            "sequence" => await messages.AsFailable(policy).ForEachChunkAsync(9, async chunk => Save(chunk), false, Second, _clock),
            "async iterator" => await messages.ToAsyncEnumerable().AsFailable(policy).ForEachChunkAsync(9, Save, false, Second, _clock),
            _ => messages.AsFailable(policy).WithTimeProvider(_clock).InParallel(kind == "parallel" ? 2 : 1).Select(x => x)
                .InChunks(9, maxWait: Second).ForEach(Save),
        });

        Assert.Equal([1, 2, 3], await _clock.TickUntil(saved.NextAsync(3), Second));
        queue.CompleteAdding();
        Assert.Equal(3, (await run.WaitAsync(Throwing.Patience)).Succeeded);
    }

    private async Task ReportWith(Func<Report, bool> isAwaited)
    {
        while (!isAwaited(await _clock.TickUntil(_reports.NextAsync(), Second / 4)))
        {
        }
    }
}
