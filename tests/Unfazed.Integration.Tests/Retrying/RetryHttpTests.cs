using System.Net;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Time.Testing;

namespace Unfazed.Integration.Tests;

/// <summary>A real client against a server on loopback.</summary>
public sealed class RetryHttpTests : IDisposable
{
    private readonly HttpClient _http = new(new SocketsHttpHandler { UseProxy = false });
    private int _requests;

    public void Dispose() => _http.Dispose();

    [Fact]
    public async Task The_wait_that_a_server_asks_for_is_the_wait_that_is_made()
    {
        await using var server = await ServeAsync((context, number) => number < 3 ? Refuse(context, $"{number * 7}") : Answer(context));
        var clock = new RecordingClock();

        using var response = await FetchAsync(clock);

        Assert.Equal("done", await response.Content.ReadAsStringAsync());
        Assert.Equal([7, 14], clock.Waits.Select(wait => wait.TotalSeconds));
    }

    [Theory]
    [InlineData("1", 5)]
    [InlineData("3600", 1)]
    public async Task The_last_refusal_can_be_read_when_attempts_run_out_or_the_wait_is_too_long(string retryAfter, int requests)
    {
        await using var server = await ServeAsync((context, _) => Refuse(context, retryAfter));

        using var response = await FetchAsync(new RecordingClock());

        Assert.Equal((HttpStatusCode.TooManyRequests, requests), (response.StatusCode, _requests));
        Assert.Equal("slow down", await response.Content.ReadAsStringAsync());
    }

    [Fact]
    public async Task A_request_that_hangs_is_timed_out_and_made_again()
    {
        var (clock, limit, errors) = (new FakeTimeProvider(), TimeSpan.FromSeconds(10), new List<Exception>());
        await using var server = await ServeAsync((context, number) =>
        {
            clock.Advance(number == 1 ? limit : TimeSpan.Zero);
            return number == 1 ? Task.Delay(Timeout.Infinite, context.RequestAborted) : Answer(context);
        });
        var retry = new Retry { Delay = TimeSpan.Zero, AttemptTimeout = limit, TimeProvider = clock, OnRetry = a => errors.Add(a.Error) };

        Assert.Equal("done", await retry.GetAsync(ct => _http.GetStringAsync("report", ct)));
        Assert.IsType<TimeoutException>(Assert.Single(errors));
    }

    private static Task Answer(HttpContext context) => context.Response.WriteAsync("done");

    private static Task Refuse(HttpContext context, string retryAfter)
    {
        context.Response.StatusCode = StatusCodes.Status429TooManyRequests;
        context.Response.Headers.RetryAfter = retryAfter;
        return context.Response.WriteAsync("slow down");
    }

    private async Task<HttpResponseMessage> FetchAsync(TimeProvider clock)
    {
        var (http, cancellationToken) = (_http, CancellationToken.None);

        // begin-snippet: retry-after
        var retry = new Retry
        {
            MaxAttempts = 5,
            DelayFor = attempt => (attempt.Value as HttpResponseMessage)?.Headers.RetryAfter?.Delta,
            TimeProvider = clock,
        };

        HttpResponseMessage response = await retry.GetUntilAsync(
            ct => http.GetAsync("report", ct),
            accept: response => response.StatusCode != HttpStatusCode.TooManyRequests,
            cancellationToken);
        // end-snippet
        return response;
    }

    private async Task<WebApplication> ServeAsync(Func<HttpContext, int, Task> respond)
    {
        var builder = WebApplication.CreateEmptyBuilder(new());
        builder.WebHost.UseKestrelCore().ConfigureKestrel(kestrel => kestrel.Listen(IPAddress.Loopback, 0));
        var server = builder.Build();
        server.Run(context => respond(context, Interlocked.Increment(ref _requests)));
        await server.StartAsync();
        _http.BaseAddress = new(server.Urls.Single());
        return server;
    }

    /// <summary>Notes each wait, and makes none.</summary>
    private sealed class RecordingClock : TimeProvider
    {
        public List<TimeSpan> Waits { get; } = [];

        public override ITimer CreateTimer(TimerCallback callback, object state, TimeSpan dueTime, TimeSpan period)
        {
            Waits.Add(dueTime);
            return base.CreateTimer(callback, state, TimeSpan.Zero, period);
        }
    }
}
