using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Unfazed;

namespace QueueWorker;

/// <summary>Ships the order in each message, until the queue ends or the host stops.</summary>
internal sealed class Worker(
    IMessageQueue queue,
    IWarehouse warehouse,
    WorkerOptions options,
    TimeProvider clock,
    IHostApplicationLifetime lifetime,
    ILogger<Worker> logger) : BackgroundService
{
    private readonly CancellationTokenSource _hardStop = new();

    // begin-snippet: consumer-retry
    private readonly Retry _retry = options.Retry.ToRetry() with
    {
        When = e => e is IOException or TimeoutException,
        OnRetry = attempt => logger.Retrying(attempt.Number, attempt.Error?.Message),
        TimeProvider = clock,
    };
    // end-snippet

    // begin-snippet: consumer-stop
    public override async Task StopAsync(CancellationToken cancellationToken)
    {
        // Cancels stoppingToken, and waits for the drain until the host's ShutdownTimeout has passed.
        await base.StopAsync(cancellationToken);

        await _hardStop.CancelAsync();
        await (ExecuteTask ?? Task.CompletedTask).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }
    // end-snippet

    public override void Dispose()
    {
        base.Dispose();
        _hardStop.Dispose();
    }

    // begin-snippet: consumer-worker
    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        // The source gets no token here: the run gives it one of its own.
        await queue.ReadAllAsync(CancellationToken.None)
            .AsFailable(OnError.Log(logger, operation: "Shipping"), label: message => message.Id)
            .Unordered()
            .WithTimeout(options.Timeout, clock)
            .OnFailureAsync((failure, ct) => ((Message)failure.Item!).NackAsync(ct))
            .StopReadingOn(stoppingToken)
            .OnEnd(report => logger.Ended(report))
            .ForEachAsync(HandleAsync, options.Concurrency, _hardStop.Token);

        lifetime.StopApplication();
    }

    private async ValueTask HandleAsync(Message message, CancellationToken cancellationToken)
    {
        Order order = Order.Parse(message.Body);
        await _retry.RunAsync(ct => warehouse.ShipAsync(order, ct), cancellationToken);

        // Not the call's token: a timeout that comes now must not dead-letter an order that was shipped.
        await message.AckAsync(_hardStop.Token);
    }
    // end-snippet
}
