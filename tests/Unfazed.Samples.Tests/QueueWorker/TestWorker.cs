using Microsoft.Extensions.Hosting.Internal;
using Microsoft.Extensions.Logging.Abstractions;
using QueueWorker;

namespace Unfazed.Samples.Tests;

/// <summary>The sample's worker with no host, and a lambda for its warehouse.</summary>
internal static class TestWorker
{
    public const int Concurrency = 4;

    public static TimeSpan TimeLimit { get; } = TimeSpan.FromHours(1);

    public static TimeSpan UnhealthyAfter { get; } = TimeSpan.FromMinutes(5);

    public static WorkerOptions Options() => new()
    {
        Concurrency = Concurrency,
        Timeout = TimeLimit,
        UnhealthyAfter = UnhealthyAfter,
        Retry = new() { MaxAttempts = 4, Delay = TimeSpan.Zero },
    };

    public static async Task<Worker> StartAsync(
        IMessageQueue queue, TimeProvider clock, Func<Order, CancellationToken, Task> ship, WorkerHealth health = null)
    {
        var lifetime = new ApplicationLifetime(NullLogger<ApplicationLifetime>.Instance);
        health ??= new(Options(), clock);
        var worker = new Worker(queue, new Warehouse(ship), health, Options(), clock, lifetime, NullLogger<Worker>.Instance);
        await worker.StartAsync(CancellationToken.None);
        return worker;
    }

    private sealed class Warehouse(Func<Order, CancellationToken, Task> ship) : IWarehouse
    {
        public Task ShipAsync(Order order, CancellationToken cancellationToken) => ship(order, cancellationToken);
    }
}
