using Microsoft.Extensions.Time.Testing;

namespace Unfazed.Tests;

public class EndingTests
{
    [Fact]
    public async Task A_failure_rate_is_judged_even_if_the_last_successes_finish_while_the_run_waits()
    {
        for (int round = 0; round < 50; round++)
        {
            var handled = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
            async IAsyncEnumerable<int> Source()
            {
                yield return 0;
                await handled.Task;
                await Task.Yield();
                yield return 1;
            }

            var run = Source().AsFailable(OnError.Continue).MaxFailureRate(0.25, afterItems: 2).OnFailure(_ => handled.SetResult())
                .ForEachAsync(x => x == 0 ? throw new FormatException() : Task.CompletedTask, maxConcurrency: 2);

            // The rate counts from when the second item is read, so the run may also stop while that is in flight.
            var thrown = Assert.IsType<TooManyFailuresException>(await run.Thrown());
            Assert.Contains("1 of 2 items had failed", thrown.Message);
            Assert.Contains(thrown.Report.Totals(), new (long, long, long)[] { (1, 1, 2), (0, 1, 1) });
        }
    }

    [Fact]
    public async Task A_handler_that_is_cancelled_by_one_of_two_tokens_ends_the_run_in_that_token_s_name()
    {
        using CancellationTokenSource shutdown = new(), request = new();
        Exception failure = new FormatException(), fromCleanup = new IOException();
        Report last = default;

        var thrown = await Enumerable.Range(0, 3).AsFailable(OnError.Continue).WithCancellation(shutdown.Token)
            .Select(_ => Throwing.Origin(failure))
            .OnEnd(report => last = report)
            .OnFailureAsync(async (_, token) =>
            {
                await shutdown.CancelAsync();
                Resource.TryFinally(token.ThrowIfCancellationRequested, () => throw fromCleanup);
            })
            .CountAsync(request.Token).Thrown();

        Assert.Equal(shutdown.Token, Assert.IsType<OperationCanceledException>(thrown, exactMatch: false).CancellationToken);
        Assert.Equal([failure, fromCleanup], thrown.GetSuppressed());
        Assert.Equal((0, 1, 0), last.Totals());
    }

    [Fact]
    public async Task What_a_run_had_not_delivered_is_attached_in_order_and_the_sources_failure_last()
    {
        Exception first = new FormatException(), second = new InvalidDataException(), fromSource = new IOException();
        var hasFailed = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        var secondHasStarted = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        IEnumerable<int> Rows()
        {
            using var closing = Resource.Defer(hasFailed.SetResult);
            yield return 0;
            yield return 1;
            throw fromSource;
        }

        await Rows().AsFailable(OnError.Continue.For<InvalidDataException>()).ForEachAsync(
            async x =>
            {
                // No lambda starts once the first item has failed.
                _ = x == 1 && secondHasStarted.TrySetResult();
                await Task.WhenAll(hasFailed.Task, secondHasStarted.Task);
                throw x == 0 ? first : second;
            },
            maxConcurrency: 3).Thrown();

        Assert.Equal([second, fromSource], first.GetSuppressed());
    }

    [Fact]
    public void So_it_is_in_a_parallel_run()
    {
        Exception[] failures = [new FormatException(), new IOException(), new TimeoutException()];
        using var all = new Barrier(3);

        Throwing.Caught(() => failures.AsFailable(OnError.Throw).InParallel(3)
            .ForEach(failure => _ = all.SignalAndWait(Throwing.Patience) ? throw failure : 0));

        Assert.Equal(failures[1..], failures[0].GetSuppressed());
    }

    [Fact]
    public void An_unordered_parallel_run_delivers_what_it_has_read_before_the_sources_failure()
    {
        var fromSource = new IOException();
        List<int> delivered = [];
        using var hasFailed = new ManualResetEventSlim();
        IEnumerable<int> Rows()
        {
            using var closing = Resource.Defer(hasFailed.Set);
            for (int row = 0; row < 8; row++)
            {
                yield return row;
            }

            throw fromSource;
        }

        var thrown = Throwing.Caught(() => Rows().AsFailable(OnError.Throw).InParallel(16).Unordered()
            .Where(_ => hasFailed.Wait(Throwing.Patience)).ForEach(delivered.Add));

        Assert.Same(fromSource, thrown);
        Assert.Equal(Enumerable.Range(0, 8), delivered.Order());
    }

    [Fact]
    public void No_progress_report_names_an_item_for_an_exception_that_its_lambda_survived()
    {
        var clock = new FakeTimeProvider { AutoAdvanceAmount = TimeSpan.FromSeconds(1) };
        List<Report> reports = [];

        Enumerable.Range(0, 2).AsFailable(OnError.Throw).WithProgress(reports.Add, clock).ForEach(_ => Throwing.SurviveReplacedException());

        Assert.InRange(reports.Count, 3, 4);
        Assert.All(reports, report => Assert.Null(report.EndedBy));
    }

    [Fact]
    public async Task A_success_that_finishes_during_a_progress_report_is_in_the_next_though_nothing_else_happens()
    {
        var clock = new FakeTimeProvider { AutoAdvanceAmount = TimeSpan.FromSeconds(1) };
        var (reports, second, thirdHasStarted) = (new Signals<long>(), new TaskCompletionSource(), new TaskCompletionSource());
        var stuck = new TaskCompletionSource();
        void Listen(Report report)
        {
            // One worker is stuck, so the other starts item 3 only once it has finished item 2.
            if (report.Succeeded == 1 && second.TrySetResult())
            {
                Assert.True(thirdHasStarted.Task.Wait(Throwing.Patience));
            }

            reports.Send(report.Succeeded);
        }

        var run = Enumerable.Range(0, 4).AsFailable(OnError.Throw).WithProgress(Listen, clock).ForEachAsync(
            x =>
            {
                _ = x == 3 && thirdHasStarted.TrySetResult();
                return x switch { 1 => Task.CompletedTask, 2 => second.Task, _ => stuck.Task };
            },
            maxConcurrency: 2);
        while (await reports.NextAsync() < 2)
        {
        }

        stuck.SetResult();
        Assert.Equal(4, (await run.Soon()).Succeeded);
    }
}
