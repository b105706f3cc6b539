using System.Net;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Unfazed;

namespace QueueWorker;

/// <summary>Ships the order in each message, until the queue ends or the host stops.</summary>
internal sealed class Worker(
    IMessageQueue queue,
    IWarehouse warehouse,
    WorkerHealth health,
    WorkerOptions options,
    TimeProvider clock,
    IHostApplicationLifetime lifetime,
    ILogger<Worker> logger) : BackgroundService
{
    private readonly CancellationTokenSource _hardStop = new();

    private readonly Retry _retry = options.Retry.ToRetry() with
    {
        When = e => e is HttpRequestException { StatusCode: HttpStatusCode.InternalServerError },
        OnRetry = attempt => logger.Retrying(attempt.Number, attempt.Error?.Message),
    };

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
        // A wrong password is no message's fault, so it ends the run.
        var policy = OnError.Log(logger)
            .For<Exception>(e => e is not HttpRequestException { StatusCode: HttpStatusCode.Unauthorized or HttpStatusCode.Forbidden });

        // The source gets no token here: the run gives it one of its own.
        await queue.ReadAllAsync(CancellationToken.None)
            .AsFailable(policy, onFailure: (message, _, ct) => message.NackAsync(ct), label: message => message.Id)
            .TraceEachItem(message => message.Trace)
            .Select(message => (Message: message, Order: Order.Parse(message.Body)))
            .InOrderBy(job => job.Order.Customer)
            .Unordered()
            .PauseOnOutage(e => e is HttpRequestException && e.IsOutage())
            .WithRetry(_retry)
            .WithTimeout(options.Timeout)
            .MaxFailures(100, within: 1000)
            .StopReadingOn(stoppingToken)
            .Named("Shipping")
            .WithTimeProvider(clock)
            .WithProgress(health.Note)
            .OnEnd(report => logger.Ended(report))
            .ForEachAsync((job, ct) => ShipAsync(job.Message, job.Order, ct), options.Concurrency, _hardStop.Token);

        lifetime.StopApplication();
    }

    private async Task ShipAsync(Message message, Order order, CancellationToken cancellationToken)
    {
        await warehouse.ShipAsync(order, cancellationToken);

        // Not the call's token: a timeout that comes now must not dead-letter an order that was shipped.
        await message.AckAsync(_hardStop.Token);
    }
    // end-snippet
}
