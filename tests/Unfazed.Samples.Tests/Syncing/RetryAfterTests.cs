using System.Net;
using Microsoft.Extensions.Time.Testing;
using SyncContacts;

namespace Unfazed.Samples.Tests;

public class RetryAfterTests
{
    [Theory]
    [InlineData("7", null, 7)]
    [InlineData("Sun, 06 Nov 1994 08:49:37 GMT", "Sun, 06 Nov 1994 08:49:07 GMT", 30)]
    [InlineData("Sunday, 06-Nov-94 08:49:37 GMT", "Sun, 06 Nov 1994 08:49:07 GMT", 30)]
    public async Task The_call_is_made_again_after_the_wait_in_the_header(string retryAfter, string? serverTime, int seconds)
    {
        var refusal = await RefusalAsync(retryAfter, serverTime);
        var clock = new WatchedClock();
        int calls = 0;

        var run = Enumerable.Range(0, 1)
            .AsFailable(OnError.Throw)
            .PauseOnOutage(delayFor: e => (e as ApiException)?.RetryAfter)
            .WithTimeProvider(clock)
            .ForEachAsync((_, _) => ++calls == 1 ? Task.FromException(refusal) : Task.CompletedTask);
        var wait = await clock.FirstWait.Task.WaitAsync(Throwing.Patience);
        Assert.Equal((TimeSpan.FromSeconds(seconds), 1), (wait, calls));
        clock.Advance(wait);

        Assert.Equal((1, 2), ((await run.AsTask().WaitAsync(Throwing.Patience)).Succeeded, calls));
    }

    [Fact]
    public async Task A_date_goes_by_our_clock_if_the_server_gives_none()
    {
        var refusal = await RefusalAsync($"{DateTimeOffset.UtcNow.AddHours(1):R}", serverTime: null);

        Assert.InRange(refusal.RetryAfter.Value.TotalMinutes, 55, 60);
    }

    [Theory]
    [InlineData(null)]
    [InlineData("soon")]
    public async Task A_missing_or_broken_header_asks_for_no_wait(string? retryAfter) =>
        Assert.Null((await RefusalAsync(retryAfter, serverTime: null)).RetryAfter);

    [Fact]
    public async Task The_server_sends_both_forms_and_the_client_reads_them_alike()
    {
        await using var server = await ContactsServer.StartAsync(new() { RequestsPerSecond = 0 });
        using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = server.Address };

        foreach (bool isDate in (bool[])[false, true])
        {
            using var response = await http.PostAsync("contacts", null);
            var refusal = await Assert.ThrowsAsync<ApiException>(() => ApiException.ThrowIfFailedAsync(response, default));

            Assert.Equal(isDate, response.Headers.RetryAfter.Date is not null);
            Assert.Equal((HttpStatusCode.TooManyRequests, TimeSpan.FromSeconds(1)), (refusal.StatusCode, refusal.RetryAfter));
        }
    }

    private static async Task<ApiException> RefusalAsync(string retryAfter, string serverTime)
    {
        using var response = new HttpResponseMessage(HttpStatusCode.TooManyRequests);
        response.Headers.TryAddWithoutValidation("Retry-After", retryAfter);
        response.Headers.TryAddWithoutValidation("Date", serverTime);
        return await Assert.ThrowsAsync<ApiException>(() => ApiException.ThrowIfFailedAsync(response, default));
    }

    private sealed class WatchedClock : FakeTimeProvider
    {
        public TaskCompletionSource<TimeSpan> FirstWait { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);

        public override ITimer CreateTimer(TimerCallback callback, object state, TimeSpan dueTime, TimeSpan period)
        {
            var timer = base.CreateTimer(callback, state, dueTime, period);
            FirstWait.TrySetResult(dueTime);
            return timer;
        }
    }
}
