using System.Collections.Concurrent;
using System.Net;
using Microsoft.Extensions.Logging;

namespace QueueWorker;

/// <summary>Stands in for a remote service that is now and then slow, faulty or stuck, and once down for a second.</summary>
internal sealed class UnreliableWarehouse(ILogger<UnreliableWarehouse> logger) : IWarehouse
{
    private const int CallsBeforeOutage = 300;

    private readonly ConcurrentDictionary<int, bool> _refused = [];
    private readonly Lazy<Task> _outage = new(() => Task.Delay(TimeSpan.FromSeconds(1)));
    private int _calls;

    public async Task ShipAsync(Order order, CancellationToken cancellationToken)
    {
        if (Interlocked.Increment(ref _calls) > CallsBeforeOutage && !_outage.Value.IsCompleted)
        {
            throw new HttpRequestException("The warehouse is down.", inner: null, HttpStatusCode.ServiceUnavailable);
        }

        logger.Trying(order.Id);
        Trouble trouble = MadeUpOrders.TroubleWith(order.Id);
        if (trouble == Trouble.FailsOnce && _refused.TryAdd(order.Id, true))
        {
            throw new HttpRequestException($"The warehouse failed on order {order.Id}.", inner: null, HttpStatusCode.InternalServerError);
        }

        await Task.Delay(trouble switch { Trouble.Stuck => Timeout.Infinite, Trouble.Slow => 300, _ => 5 }, cancellationToken);
        logger.Shipped(order.Id);
    }
}
