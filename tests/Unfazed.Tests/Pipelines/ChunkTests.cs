using Microsoft.Extensions.Time.Testing;

namespace Unfazed.Tests;

public class ChunkTests
{
    private static readonly ErrorPolicy SkipBadData = OnError.Continue.For<InvalidDataException>();
    private readonly List<int> _saved = [];
    private readonly List<string> _events = [];
    private readonly Exception _outage = new IOException();
    private Report _last;

    public static TheoryData<bool> SyncAndAsync => [false, true];

    [Theory]
    [MemberData(nameof(SyncAndAsync))]
    public async Task Each_chunk_belongs_to_its_action_and_the_last_may_be_partial(bool async)
    {
        List<IReadOnlyList<int>> chunks = [];

        var report = await Run(async, Numbers(8).Where(x => x != 2), 3, chunks.Add);

        Assert.Equal([[0, 1, 3], [4, 5, 6], [7]], chunks);
        Assert.Equal((8, 0, 8), report.Totals());
        Assert.Equal(0, (await Run(async, Numbers(0), int.MaxValue, _ => throw _outage)).Succeeded);
    }

    [Theory]
    [MemberData(nameof(SyncAndAsync))]
    public async Task A_failed_chunk_fails_each_item_under_its_own_index_and_earlier_failures_do_not_wait(bool async)
    {
        var pipeline = Numbers(6).Peek(x => Reject(x == 1)).OnFailure(failure => _events.Add($"failed {failure.Item}"));

        var report = await Run(async, pipeline, 3, chunk =>
        {
            _events.Add($"save {string.Concat(chunk)}");
            Reject(chunk.Contains(2));
        });

        Assert.Equal(["failed 1", "save 023", "failed 0", "failed 2", "failed 3", "save 45"], _events);
        Assert.Equal([0, 1, 2, 3], report.Failures.Select(failure => failure.Index));
        Assert.Equal((2, 4, 6), report.Totals());
    }

    [Theory]
    [MemberData(nameof(SyncAndAsync))]
    public async Task Splitting_finds_one_bad_row_among_500_in_at_most_19_calls_and_saves_the_rest_in_order(bool async)
    {
        foreach (int bad in new[] { 0, 1, 124, 249, 250, 498, 499 })
        {
            int calls = 0;
            _saved.Clear();

            var report = await Run(async, Numbers(500), 500, split: true, action: chunk =>
            {
                calls++;
                int[] copy = [.. chunk];
                Array.Clear((int[])chunk);
                Reject(copy.Contains(bad));
                _saved.AddRange(copy);
            });

            Assert.InRange(calls, 17, 19);
            Assert.Equal(Enumerable.Range(0, 500).Except([bad]), _saved);
            Assert.Equal((bad, (499, 1, 500)), (Assert.Single(report.Failures).Index, report.Totals()));
            Assert.Empty(report.Failures[0].Exception.GetSuppressed());
        }
    }

    [Theory]
    [MemberData(nameof(SyncAndAsync))]
    public async Task An_outage_is_not_split_and_the_run_resumes_at_the_unsaved_chunk(bool async)
    {
        foreach (var policy in new[] { SkipBadData, OnError.Handle(_ => _events.Add("logged")).ThenThrow() })
        {
            int calls = 0;

            var thrown = await Throwing.CaughtAsync(() => Run(
                async, Numbers(20, policy), 4, split: true, action: chunk => _ = ++calls == 2 ? Throwing.Origin(_outage) : 0));

            Throwing.AssertThrownFromOrigin(_outage, thrown);
            Assert.Equal((2, (4, 0, 4), 4), (calls, _last.Totals(), _last.EndedBy.Item));
        }

        Assert.Equal(["logged"], _events);
    }

    [Theory]
    [MemberData(nameof(SyncAndAsync))]
    public async Task An_outage_during_a_split_carries_that_chunks_attempts_and_no_earlier_ones(bool async)
    {
        Exception earlier = new InvalidDataException(), attempt = new InvalidDataException();

        var thrown = await Throwing.CaughtAsync(() => Run(async, Numbers(4), 2, split: true, action: chunk => _ = chunk switch
        {
            [0, 1] => throw earlier,
            [2, 3] => throw attempt,
            [3] => throw _outage,
            _ => 0,
        }));

        Assert.Equal([attempt], thrown.GetSuppressed());
        Assert.Equal((3, 0, 3), _last.Totals());
    }

    [Theory]
    [MemberData(nameof(SyncAndAsync))]
    public async Task An_item_with_values_in_several_chunks_fails_once_for_each_failed_call_and_settles_with_its_last(bool async)
    {
        var threeEach = Numbers(3).SelectMany(x => new[] { x, x, x });

        Assert.Equal((2, 1, 3), (await Run(async, threeEach, 2, chunk => Reject(chunk is [0, 0]))).Totals());
        await Throwing.CaughtAsync(() => Run(async, threeEach, 4, chunk => _ = chunk[0] == 1 ? throw _outage : 0));
        Assert.Equal((1, 0, 1), _last.Totals());
    }

    [Theory]
    [MemberData(nameof(SyncAndAsync))]
    public async Task When_the_source_fails_the_partial_chunk_is_saved_first(bool async)
    {
        var source = Enumerable.Range(0, 9).Select(x => x == 5 ? throw _outage : x).AsFailable(OnError.Continue)
            .OnEnd(report => _last = report);

        Assert.Same(_outage, await Throwing.CaughtAsync(() => Run(async, source, 3, _saved.AddRange)));
        Assert.Equal([0, 1, 2, 3, 4], _saved);
        Assert.Equal(((5, 0, 5), null), (_last.Totals(), _last.EndedBy));
    }

    [Theory]
    [MemberData(nameof(SyncAndAsync))]
    public async Task If_that_last_save_fails_too_both_failures_come_out(bool async)
    {
        var fromSource = new EndOfStreamException();
        var source = Enumerable.Range(0, 9).Select(x => x == 1 ? throw fromSource : x).AsFailable(SkipBadData);

        Assert.Same(_outage, await Throwing.CaughtAsync(() => Run(async, source, 3, _ => throw _outage)));
        Assert.Equal([fromSource], _outage.GetSuppressed());
    }

    [Theory]
    [MemberData(nameof(SyncAndAsync))]
    public async Task Cancellation_leaves_the_open_chunk_unsaved_and_stopping_to_read_saves_it(bool async)
    {
        using CancellationTokenSource hard = new(), soft = new();

        await Assert.ThrowsAsync<OperationCanceledException>(
            () => Run(async, Numbers(9).Peek(x => CancelIf(x == 4, hard)).WithCancellation(hard.Token), 3, _saved.AddRange));
        Assert.Equal((3, (3, 0, 3)), (_saved.Count, _last.Totals()));

        var report =
            await Run(async, Numbers(9).StartAt(3).Peek(x => CancelIf(x == 7, soft)).StopReadingOn(soft.Token), 3, _saved.AddRange);
        Assert.Equal(Enumerable.Range(0, 8), _saved);
        Assert.Equal((5, 0, 8), report.Totals());
    }

    [Theory]
    [MemberData(nameof(SyncAndAsync))]
    public async Task The_failures_of_a_chunk_all_reach_the_handlers_though_the_run_is_cancelled_among_them(bool async)
    {
        using var stop = new CancellationTokenSource();
        var pipeline = Numbers(9).WithCancellation(stop.Token).OnFailure(_ => stop.Cancel());

        await Assert.ThrowsAsync<OperationCanceledException>(() => Run(async, pipeline, 3, _ => Reject(true)));

        Assert.Equal((0, 3, 3), _last.Totals());
    }

    [Fact]
    public void A_report_keeps_the_first_thousand_by_index_though_they_were_settled_last()
    {
        var report = Numbers(1500).Bind(x => x is 0 or 1200 ? Result.Success(x) : Result.Failure<int>(new InvalidDataException()))
            .ForEachChunk(2000, _ => Reject(true));

        Assert.Equal(1500, report.Failed);
        Assert.Equal(Enumerable.Range(0, 1000), report.Failures.Select(failure => (int)failure.Index));
    }

    [Fact]
    public void An_outage_in_a_sync_action_is_never_caught() =>
        Throwing.AssertNeverCaught(fail => Numbers(2).ForEachChunk(2, _ => fail(), splitOnFailure: true));

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(4)]
    public async Task A_chunk_waits_no_longer_than_asked_from_its_first_value_while_the_source_is_silent(int concurrency)
    {
        var (clock, channel, chunks) = (new TimerAwareClock(), Waiting.Holding(1), new Signals<string>());
        var source = channel.Reader.ReadAllAsync().AsFailable(OnError.Throw).SelectMany(x => new[] { x });
        var pipeline = concurrency == 0 ? source : source.SelectAsync(x => Task.FromResult(x), concurrency);

        var run = pipeline.ForEachChunkAsync(
            2, chunk => chunks.Send(string.Concat(chunk)), maxWait: TimeSpan.FromSeconds(5), timeProvider: clock);
        await clock.Timers.NextAsync();
        clock.Advance(TimeSpan.FromSeconds(4));
        Assert.Equal(0, chunks.Unread);
        clock.Advance(TimeSpan.FromSeconds(1));
        Assert.Equal("1", await chunks.NextAsync());

        clock.Advance(TimeSpan.FromMinutes(1));
        Array.ForEach([2, 3, 4], x => channel.Writer.TryWrite(x));
        channel.Writer.Complete();

        Assert.Equal((4, 0, 4), (await run.Soon()).Totals());
        Assert.Equal(["23", "4"], await chunks.NextAsync(2));
    }

    [Fact]
    public async Task A_run_that_fails_while_a_read_is_in_flight_cancels_it_and_then_closes_the_source()
    {
        var (clock, fromSource) = (new TimerAwareClock(), new EndOfStreamException());
        async IAsyncEnumerable<int> Silent([System.Runtime.CompilerServices.EnumeratorCancellation] CancellationToken token = default)
        {
            yield return 1;
            await Task.Delay(Timeout.Infinite, token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            throw fromSource;
        }

        var run = Silent().AsFailable(OnError.Throw)
            .ForEachChunkAsync(2, _ => Task.FromException(_outage), maxWait: TimeSpan.FromSeconds(1), timeProvider: clock);
        await clock.Timers.NextAsync();
        clock.Advance(TimeSpan.FromSeconds(1));

        Assert.Same(_outage, await run.Thrown());
        Assert.Equal([fromSource], _outage.GetSuppressed());
    }

    [Fact]
    public async Task A_slow_stage_is_not_overlapped_by_a_chunk_that_has_waited_enough()
    {
        var clock = new FakeTimeProvider();

        await Numbers(3).SelectAsync(async x =>
        {
            clock.Advance(TimeSpan.FromSeconds(2));
            await Task.Yield();
            _events.Add($"mapped {x}");
            return x;
        }).ForEachChunkAsync(9, chunk => _events.Add($"save {string.Concat(chunk)}"), maxWait: TimeSpan.FromSeconds(1), timeProvider: clock)
            .Soon();

        Assert.Equal(["mapped 0", "mapped 1", "save 01", "mapped 2", "save 2"], _events);
    }

    [Fact]
    public void Sizes_and_waits_that_make_no_sense_are_refused_at_the_call()
    {
        Assert.Throws<ArgumentOutOfRangeException>("size", () => Numbers(1).ForEachChunk(0, _ => { }));
        Assert.Throws<ArgumentOutOfRangeException>("size", () => Numbers(1).ForEachChunkAsync(0, _ => Task.CompletedTask).Now());
        Assert.Throws<ArgumentOutOfRangeException>(
            "maxWait", () => Numbers(1).ForEachChunkAsync(1, _ => Task.CompletedTask, maxWait: TimeSpan.Zero).Now());
    }

    private static void Reject(bool isBad) => _ = isBad ? throw new InvalidDataException() : 0;

    private static void CancelIf(bool isTime, CancellationTokenSource source)
    {
        if (isTime)
        {
            source.Cancel();
        }
    }

    private static async Task<Report> Run(
        bool async, Failable<int> pipeline, int size, Action<IReadOnlyList<int>> action, bool split = false) =>
        !async ? pipeline.ForEachChunk(size, action, split) : await pipeline.ForEachChunkAsync(size, async (chunk, _) =>
        {
            await Task.Yield();
            action(chunk);
        }, split).Soon();

    private Failable<int> Numbers(int count, ErrorPolicy policy = null) =>
        Enumerable.Range(0, count).AsFailable(policy ?? SkipBadData).OnEnd(report => _last = report);

    private sealed class TimerAwareClock : FakeTimeProvider
    {
        public Signals<ITimer> Timers { get; } = new();

        public override ITimer CreateTimer(TimerCallback callback, object state, TimeSpan dueTime, TimeSpan period)
        {
            var timer = base.CreateTimer(callback, state, dueTime, period);
            Timers.Send(timer);
            return timer;
        }
    }
}
