using System.Collections.Concurrent;
using System.Net;
using System.Threading.RateLimiting;
using Polly;
using Polly.CircuitBreaker;
using SyncContacts;

namespace Unfazed.Benchmarks;

/// <summary>The sample's job with <c>Parallel.ForEachAsync</c> and Polly, set up to lose nothing and to spare the server.</summary>
internal static class PollySync
{
    /// <summary>Gives the ids of the contacts that it gave up.</summary>
    public static async Task<IEnumerable<int>> RunAsync(ContactsApi api, IEnumerable<Contact> contacts, Func<int, TimeSpan> breakAfter)
    {
        // Small steps, or the bursts would cross the server's limit.
        using var limiter = new TokenBucketRateLimiter(new()
        {
            TokenLimit = 5,
            TokensPerPeriod = 5,
            ReplenishmentPeriod = TimeSpan.FromMilliseconds(25),
            QueueLimit = int.MaxValue,
        });

        // The limiter stands outside the breaker, so that a call which waited for a permit does not go out after the circuit has opened.
        var pipeline = new ResiliencePipelineBuilder()
            .AddTimeout(TimeSpan.FromMinutes(10))
            .AddRetry(new()
            {
                ShouldHandle = new PredicateBuilder().Handle<BrokenCircuitException>().Handle<HttpRequestException>(IsOutage),
                MaxRetryAttempts = int.MaxValue,
                Delay = TimeSpan.FromMilliseconds(50),
                DelayGenerator = attempt => new((attempt.Outcome.Exception as ApiException)?.RetryAfter),
            })
            .AddRateLimiter(limiter)
            .AddCircuitBreaker(new()
            {
                // As quick to open as it can be. With the defaults, the successes before the outage keep it closed for seconds.
                ShouldHandle = new PredicateBuilder().Handle<HttpRequestException>(IsOutage),
                FailureRatio = 0.001,
                MinimumThroughput = 2,
                BreakDurationGenerator = circuit => new(breakAfter(circuit.HalfOpenAttempts)),
            })
            .Build();

        ConcurrentQueue<int> rejected = [];
        await Parallel.ForEachAsync(contacts, new ParallelOptions { MaxDegreeOfParallelism = 8 }, async (contact, token) =>
        {
            try
            {
                await pipeline.ExecuteAsync(async token => await api.SendAsync(contact, token), token);
            }
            catch (ApiException e) when (e.StatusCode == HttpStatusCode.BadRequest)
            {
                rejected.Enqueue(contact.Id);
            }
        });
        return rejected;
    }

    private static bool IsOutage(HttpRequestException exception) =>
        exception.StatusCode is null or HttpStatusCode.TooManyRequests or HttpStatusCode.ServiceUnavailable;
}
