using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Testing;

namespace Unfazed.Tests.Docs;

#pragma warning disable CA1848, CA1873 // The manual shows the plain logging call.
public class RetryExamples
{
    [Fact]
    public async Task A_blip_is_logged_and_retried()
    {
        var (logger, cancellationToken, fetches) = (new FakeLogger(), CancellationToken.None, 0);
        Task<string> FetchAsync(CancellationToken token) => ++fetches == 1 ? throw new HttpRequestException() : Task.FromResult("done");

        // begin-snippet: retry
        var retry = new Retry
        {
            MaxAttempts = 5,
            AttemptTimeout = TimeSpan.FromSeconds(10),
            When = e => e is HttpRequestException or TimeoutException,
            OnRetry = attempt => logger.LogWarning(attempt.Error, "Attempt {Number} failed.", attempt.Number),
        };

        string report = await retry.GetAsync(FetchAsync, cancellationToken);
        // end-snippet

        Assert.Equal(("done", "Attempt 1 failed."), (report, Assert.Single(logger.Collector.GetSnapshot()).Message));
    }

    [Fact]
    public void A_function_that_returns_a_result_is_retried()
    {
        var retry = new Retry { Delay = TimeSpan.Zero };
        static Result<Order> LoadOrder() => Result.Failure<Order>(new IOException());

        // begin-snippet: retry-result
        Result<Order> order = retry.GetUntil(LoadOrder, accept: result => result.IsSuccess);
        // end-snippet

        Assert.Equal(2, order.Error.GetSuppressed().Count);
    }
}
