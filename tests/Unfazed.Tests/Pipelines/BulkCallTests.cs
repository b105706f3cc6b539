using System.Collections.Concurrent;
using Microsoft.Extensions.Logging.Testing;
using static Unfazed.Tests.Jobs;

namespace Unfazed.Tests;

public class BulkCallTests
{
    private readonly RunClock _clock = new();
    private readonly ConcurrentQueue<string> _sent = [];

    [Theory]
    [InlineData(1)]
    [InlineData(4)]
    public async Task A_failed_result_fails_its_item_alone_and_values_keep_their_order(int concurrency)
    {
        var batch = await Items(100).Where(x => 7 / (x - 50) < 99 && x != 51).InChunks(7).BindAsync(
            async (chunk, _) =>
            {
                await Task.Yield();
                return chunk.Select(x => x % 10 == 3 ? Result.Failure<int>(new IOException()) : Result.Success(-x)).ToList();
            },
            concurrency).ToBatchAsync().Soon();

        Assert.Equal(Enumerable.Range(0, 100).Where(x => x % 10 != 3 && x is not (50 or 51)).Select(x => -x), batch.Values);
        Assert.Equal([3, 13, 23, 33, 43, 50, 53, 63, 73, 83, 93], batch.Failures.Select(failure => (int)failure.Item));
        Assert.Equal((89, 11, 100), batch.Report.Totals());
    }

    [Theory]
    [InlineData(1)]
    [InlineData(4)]
    public async Task Only_the_items_to_retry_or_in_an_outage_are_sent_again(int concurrency)
    {
        var report = await Items(5).WithTimeProvider(_clock).PauseOnOutage().WithRetry(new() { When = e => e is IOException })
            .InChunks(5, splitOnFailure: true).BindAsync(
                async (chunk, _) => Send(chunk).Select(x => x switch
                {
                    1 => Result.Failure<int>(new IOException()),
                    2 => Result.Failure<int>(new FormatException()),
                    3 when _sent.Count < 5 => Result.Failure<int>(Down()),
                    _ => Result.Success(x),
                }).ToArray(),
                concurrency).RunAsync().Soon();

        Assert.Equal(["0 1 2 3 4", "1 3", "1 3", "3", "3"], _sent);
        Assert.Equal((3, 2, 5), report.Totals());
        Assert.Equal(2, report.Failures[0].Exception.GetSuppressed().Count);
    }

    [Fact]
    public void An_answer_that_refuses_some_items_pauses_nothing_for_those_that_are_busy()
    {
        var logger = new FakeLogger();

        var report = Items(2, OnError.Log(logger)).WithTimeProvider(_clock).PauseOnOutage().InChunks(2)
            .Bind(chunk => Send(chunk).Select(x => Result.Try(() => x == 1 && _sent.Count == 1 ? throw Down() : 1 / x)).ToList()).Run();

        Assert.Equal((1, 1, 2), report.Totals());
        Assert.IsType<DivideByZeroException>(Assert.Single(logger.Collector.GetSnapshot()).Exception);
    }

    [Fact]
    public void Attempts_of_the_whole_call_count_for_each_item()
    {
        var report = Items(2).WithTimeProvider(_clock).WithRetry(new() { MaxAttempts = 4 }).InChunks(2)
            .Bind(chunk => Send(chunk).Select(x => _sent.Count is 1 or 3 ? throw new IOException() : Result.Try(() => 1 / x)).ToArray())
            .Run();

        Assert.Equal(["0 1", "0 1", "0", "0"], _sent);
        Assert.Equal(3, Assert.Single(report.Failures).Exception.GetSuppressed().Count);
    }

    [Fact]
    public void An_outage_is_waited_out_and_any_other_throw_is_split()
    {
        var batch = Items(4).WithTimeProvider(_clock).PauseOnOutage().InChunks(4, splitOnFailure: true)
            .Select(chunk => Send(chunk).Select(x => _sent.Count is 1 or 3 ? throw Down() : 6 / (x - 2)).ToList()).ToBatch();

        Assert.Equal(["0 1 2 3", "0 1 2 3", "0 1", "0 1", "2 3", "2", "3"], _sent);
        Assert.Equal([-3, -6, 6], batch.Values);
        Assert.Equal(2, Assert.Single(batch.Failures).Index);
    }

    [Theory]
    [InlineData(2, "given 3 values and returned 2")]
    [InlineData(4, "given 3 values and returned 4")]
    [InlineData(null, "given 3 values and returned null")]
    public async Task The_wrong_number_of_answers_ends_the_run(int? answers, string message)
    {
        Report last = default;
        var chunks = Items(3).WithRetry(new()).OnEnd(report => last = report).InChunks(3, splitOnFailure: true);
        int[] given = answers is { } count ? new int[count] : null;

        Assert.Contains(message, Assert.Throws<InvalidOperationException>(() => chunks.Select(_ => given).Run()).Message);
        Assert.Contains(message, (await chunks.SelectAsync((_, _) => Task.FromResult(given), 2).RunAsync().Thrown()).Message);
        Assert.Equal((0, 0, 0), last.Totals());
    }

    [Fact]
    public void A_chunk_ends_before_the_value_that_would_take_it_past_a_weight()
    {
        long[] weights = [4, 6, 0, 1, 50, 2, -1, 3, 3, 1, 1, long.MaxValue, 9];

        var report = Items(14).InChunks(4).MaxWeight(10, x => weights[x]).MaxWeight(23, x => x).ForEach(chunk => Send(chunk));

        Assert.Equal(["0 1 2", "3", "4", "5 7 8", "9 10", "11", "12"], _sent);
        Assert.Equal([6, 13], report.Failures.Select(failure => failure.Index));
        Assert.Throws<ArgumentOutOfRangeException>("limit", () => Items(1).InChunks(1).MaxWeight(0, _ => 1));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_stuck_chunk_holds_back_ResumeAt_and_if_values_keep_their_order_the_reading_too(bool isUnordered)
    {
        var (calls, stuck, reports) = (new Signals<int>(), Latch(), new Signals<Report>());
        var items = Items(1000).WithTimeProvider(_clock).WithProgress(reports.Send);
        var run = (isUnordered ? items.Unordered() : items).InChunks(10).SelectAsync(
            async (chunk, _) =>
            {
                calls.Send(chunk[0]);
                await (chunk[0] == 10 ? stuck.Task : Task.CompletedTask);
                return chunk;
            },
            maxConcurrency: 2).CountAsync();

        await calls.NextAsync(isUnordered ? 100 : 9);
        while ((await _clock.TickUntil(reports.NextAsync(), Second)).ResumeAt is var resumeAt and not 10)
        {
            Assert.InRange(resumeAt, 0, 9);
        }

        Assert.Equal(0, calls.Unread);
        stuck.SetResult();
        Assert.Equal(1000, await run.Soon());
    }

    [Fact]
    public async Task An_unused_InParallel_gives_an_async_call_its_concurrency_and_is_refused_for_a_sync_one()
    {
        var (started, finish) = (new Signals<int>(), Latch());
        var chunks = Items(6).InParallel(3).InChunks(2);

        var run = chunks.ForEachAsync((chunk, _) =>
        {
            started.Send(chunk[0]);
            return finish.Task;
        });

        await started.NextAsync(3);
        finish.SetResult();
        Assert.Equal(6, (await run.Soon()).Succeeded);
        Assert.Contains("InParallel", Assert.Throws<InvalidOperationException>(() => chunks.ForEach(_ => { })).Message);
    }

    private IReadOnlyList<int> Send(IReadOnlyList<int> chunk)
    {
        _sent.Enqueue(string.Join(' ', chunk));
        return chunk;
    }
}
