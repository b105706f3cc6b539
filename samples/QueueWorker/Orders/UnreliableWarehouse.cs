using System.Collections.Concurrent;
using Microsoft.Extensions.Logging;

namespace QueueWorker;

/// <summary>Stands in for a remote service that is now and then slow, busy or stuck.</summary>
internal sealed class UnreliableWarehouse(ILogger<UnreliableWarehouse> logger) : IWarehouse
{
    private readonly ConcurrentDictionary<int, bool> _refused = [];

    public async Task ShipAsync(Order order, CancellationToken cancellationToken)
    {
        logger.Trying(order.Id);
        Trouble trouble = MadeUpOrders.TroubleWith(order.Id);
        if (trouble == Trouble.FailsOnce && _refused.TryAdd(order.Id, true))
        {
            throw new IOException($"The warehouse is too busy for order {order.Id}.");
        }

        await Task.Delay(trouble switch { Trouble.Stuck => Timeout.Infinite, Trouble.Slow => 300, _ => 5 }, cancellationToken);
        logger.Shipped(order.Id);
    }
}
