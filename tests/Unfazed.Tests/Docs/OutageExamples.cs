using System.Net;
using Microsoft.Data.Sqlite;
using Microsoft.Extensions.Logging.Testing;
using Microsoft.Extensions.Time.Testing;

namespace Unfazed.Tests.Docs;

public class OutageExamples
{
    private static readonly Order[] Orders = [new(1, 5), new(2, -1), new(3, 7)];

    [Fact]
    public void A_locked_database_is_waited_for_and_a_broken_constraint_is_not()
    {
        var (orders, logger, calls) = (Orders, new FakeLogger(), new List<int>());
        void Save(Order order)
        {
            calls.Add(order.Id);
            _ = calls.Count == 1 ? throw new SqliteException("Locked.", 5) : order.Total < 0 ? throw new SqliteException("Check.", 19) : 0;
        }

        // begin-snippet: pause
        Report report = orders
            .AsFailable(OnError.Log(logger).For<SqliteException>(e => e.SqliteErrorCode == 19))   // a broken constraint
            .PauseOnOutage(
                when: e => e.IsOutage() || e is SqliteException { SqliteErrorCode: 5 },          // the database is locked
                giveUpAfter: TimeSpan.FromMinutes(2))
            .ForEach(Save);
        // end-snippet

        Assert.Equal([1, 1, 2, 3], calls);
        Assert.Equal((2, 1), (report.Succeeded, Assert.Single(report.Failures).Index));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void Progress_shows_the_pause_of_a_sync_run_and_a_drain_leaves_its_item_pending(int threads)
    {
        using var stopping = new CancellationTokenSource();

        Report report = Orders.Take(1).AsFailable(OnError.Continue)
            .PauseOnOutage(giveUpAfter: Throwing.Patience)
            .StopReadingOn(stopping.Token)
            .WithProgress(soFar => stopping.CancelAfter(soFar.Status == RunStatus.Paused ? 0 : Timeout.Infinite))
            .InParallel(threads)
            .ForEach(_ => throw new HttpRequestException("No connection."));

        Assert.Equal((RunStatus.Stopped, 1, 0), (report.Status, report.Pending, report.Failed));
    }

    [Fact]
    public void The_manual_is_right_about_what_is_an_outage()
    {
        Assert.True(new HttpRequestException("Thrown by hand.").IsOutage());
        Assert.False(new HttpRequestException("", null, HttpStatusCode.InternalServerError).IsOutage());
        Assert.False(new HttpRequestException(HttpRequestError.SecureConnectionError).IsOutage());
        Assert.False(new TimeoutException().IsOutage());
        Assert.False(new SqliteException("database is locked", 5).IsOutage());
    }

    [Fact]
    public async Task A_call_that_timed_out_is_made_again()
    {
        var (orders, policy, cancellationToken, calls) = (Orders, OnError.Throw, CancellationToken.None, 0);
        Task SendAsync(Order order, CancellationToken token) =>
            Interlocked.Increment(ref calls) == 1 ? throw new TimeoutException() : Task.CompletedTask;

        // begin-snippet: with-retry
        var retry = new Retry { MaxAttempts = 4, MaxElapsed = TimeSpan.FromMinutes(1), When = e => e is TimeoutException };

        Report report = await orders
            .AsFailable(policy)
            .WithTimeout(TimeSpan.FromSeconds(10))
            .WithRetry(retry)
            .ForEachAsync(SendAsync, maxConcurrency: 8, cancellationToken);
        // end-snippet

        Assert.Equal((3, 4), (report.Succeeded, calls));
    }

    [Fact]
    public async Task Only_what_comes_as_far_as_the_throttle_is_sent()
    {
        var (orders, policy, cancellationToken, calls) = (Orders, OnError.Throw, CancellationToken.None, 0);
        Task SendAsync(Order order, CancellationToken token) => Task.FromResult(Interlocked.Increment(ref calls));

        // begin-snippet: throttle
        Report report = await orders
            .AsFailable(policy)
            .Where(order => order.Total > 0)   // what is dropped here uses none of the rate
            .Throttle(200, TimeSpan.FromSeconds(1))
            .ForEachAsync(SendAsync, maxConcurrency: 8, cancellationToken);
        // end-snippet

        Assert.Equal((3, 2), (report.Succeeded, calls));
    }

    [Fact]
    public async Task A_fake_clock_runs_through_a_long_outage()
    {
        var (orders, last) = (Orders, default(Report));

        // begin-snippet: fake-clock
        var clock = new FakeTimeProvider();

        Task<Report> run = orders
            .AsFailable(OnError.Continue)
            .PauseOnOutage()
            .WithTimeProvider(clock)
            .OnEnd(report => last = report)
            .ForEachAsync((order, token) => Task.FromException(new HttpRequestException("No connection.")))
            .AsTask();

        while (!run.IsCompleted)
        {
            clock.Advance(TimeSpan.FromSeconds(5));
            await Task.Yield();
        }

        await Assert.ThrowsAsync<HttpRequestException>(() => run);
        Assert.True(last.Elapsed >= TimeSpan.FromMinutes(10));
        Assert.Equal(0, last.Failed);   // it gave up, and rejected nothing
        // end-snippet
    }
}
