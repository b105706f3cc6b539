using System.Net.Http.Json;

namespace QueueWorker;

/// <summary>Posts each order as JSON. The service must ignore an order that it has already shipped.</summary>
internal sealed class HttpWarehouse(WorkerOptions options) : IWarehouse, IDisposable
{
    // The run times each call.
    private readonly HttpClient _client = new() { Timeout = Timeout.InfiniteTimeSpan };

    public async Task ShipAsync(Order order, CancellationToken cancellationToken)
    {
        using HttpResponseMessage response = await _client.PostAsJsonAsync(options.Warehouse, order, cancellationToken);
        response.EnsureSuccessStatusCode();
    }

    public void Dispose() => _client.Dispose();
}
