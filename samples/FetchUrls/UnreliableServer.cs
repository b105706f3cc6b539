using System.Collections.Concurrent;
using System.Net;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Unfazed;

namespace FetchUrls;

internal enum Behaviour
{
    Answers,
    FailsOnce,
    Fails,
    Resets,
    Hangs,
}

/// <summary>A Kestrel server on the loopback address whose pages misbehave by their number.</summary>
internal sealed class UnreliableServer(WebApplication app) : IAsyncDisposable
{
    public ConcurrentDictionary<int, int> Requests { get; } = [];

    public TaskCompletionSource SomeoneHangs { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);

    public static Behaviour BehaviourOf(int page) => page switch
    {
        100 or 110 or 120 => Behaviour.Hangs,
        _ when page % 50 == 1 => Behaviour.Resets,
        _ when page % 25 == 2 => Behaviour.Fails,
        _ when page % 10 == 3 => Behaviour.FailsOnce,
        _ => Behaviour.Answers,
    };

    public static async Task<UnreliableServer> StartAsync()
    {
        var builder = WebApplication.CreateEmptyBuilder(new());
        builder.WebHost.UseKestrelCore().ConfigureKestrel(kestrel => kestrel.Listen(IPAddress.Loopback, 0));
        var app = builder.Build();
        var server = new UnreliableServer(app);
        app.Run(server.AnswerAsync);
        await app.StartAsync();
        return server;
    }

    public IEnumerable<Uri> Urls(int count) => Enumerable.Range(0, count).Select(page => new Uri($"{app.Urls.Single()}/{page}"));

    public ValueTask DisposeAsync() => Resource.UseAsync(app, (app, token) => app.StopAsync(token));

    private async Task AnswerAsync(HttpContext context)
    {
        int page = int.Parse(context.Request.Path.Value.AsSpan(1), provider: null);
        int attempt = Requests.AddOrUpdate(page, 1, (_, count) => count + 1);
        switch (BehaviourOf(page))
        {
            case Behaviour.Hangs:
                SomeoneHangs.TrySetResult();
                await Task.Delay(Timeout.Infinite, context.RequestAborted);
                break;
            case Behaviour.Resets:
                context.Abort();
                break;
            case Behaviour.Fails:
            case Behaviour.FailsOnce when attempt == 1:
                context.Response.StatusCode = 500;
                break;
            default:
                await context.Response.WriteAsync($"page {page}");
                break;
        }
    }
}
