using System.Collections.Concurrent;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Logging;
using QueueWorker;

namespace Unfazed.Samples.Tests;

/// <summary>A warehouse on a loopback port, which several workers share. It keeps its own record of what it has shipped.</summary>
internal sealed class WarehouseServer(WebApplication app) : IAsyncDisposable
{
    private volatile TaskCompletionSource _withheld;
    private int _turnedAway;

    public string Address => $"{app.Urls.Single()}/shipments";

    /// <summary>The ID of each order that it took, repeats included.</summary>
    public ConcurrentQueue<int> Shipments { get; } = [];

    /// <summary>While it is, calls get a 503 and a broken connection by turns.</summary>
    public bool IsDown { get => Volatile.Read(ref field); set => Volatile.Write(ref field, value); }

    public int TurnedAway => Volatile.Read(ref _turnedAway);

    public static bool Refuses(int id) => id % 250 == 99;

    public static async Task<WarehouseServer> StartAsync()
    {
        var builder = WebApplication.CreateSlimBuilder();
        builder.WebHost.UseUrls("http://127.0.0.1:0");
        builder.Logging.ClearProviders();
        var app = builder.Build();
        var server = new WarehouseServer(app);
        app.MapPost("/shipments", server.ShipAsync);
        await app.StartAsync();
        return server;
    }

    public void WithholdAnswers() => _withheld = new(TaskCreationOptions.RunContinuationsAsynchronously);

    public void Answer() => _withheld?.TrySetResult();

    public ValueTask DisposeAsync()
    {
        Answer();
        return app.DisposeAsync();
    }

    private async Task<IResult> ShipAsync(Order order, HttpContext http)
    {
        if (IsDown)
        {
            if (Interlocked.Increment(ref _turnedAway) % 2 == 0)
            {
                http.Abort();
            }

            return Results.StatusCode(StatusCodes.Status503ServiceUnavailable);
        }

        if (Refuses(order.Id))
        {
            return Results.UnprocessableEntity();
        }

        Shipments.Enqueue(order.Id);
        await (_withheld?.Task ?? Task.CompletedTask);
        return Results.NoContent();
    }
}
