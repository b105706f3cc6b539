namespace QueueWorker;

internal interface IWarehouse
{
    Task ShipAsync(Order order, CancellationToken cancellationToken);
}
