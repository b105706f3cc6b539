using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Options;
using QueueWorker;
using Unfazed;

var builder = WebApplication.CreateSlimBuilder(new WebApplicationOptions { Args = args, ContentRootPath = AppContext.BaseDirectory });
builder.Logging.ShowSuppressedExceptions();
builder.Services.AddOptions<WorkerOptions>().BindConfiguration("Worker").ValidateDataAnnotations();
builder.Services.AddSingleton(services => services.GetRequiredService<IOptions<WorkerOptions>>().Value);
builder.Services.AddSingleton<IMessageQueue>(services => string.IsNullOrEmpty(services.GetRequiredService<WorkerOptions>().Broker)
    ? new InProcessQueue(MadeUpOrders.Messages(500))
    : ActivatorUtilities.CreateInstance<RabbitQueue>(services));
builder.Services.AddSingleton<IWarehouse>(services => string.IsNullOrEmpty(services.GetRequiredService<WorkerOptions>().Warehouse)
    ? ActivatorUtilities.CreateInstance<UnreliableWarehouse>(services)
    : ActivatorUtilities.CreateInstance<HttpWarehouse>(services));
builder.Services.AddSingleton(TimeProvider.System);
builder.Services.AddSingleton<Worker>();
builder.Services.AddHostedService(services => services.GetRequiredService<Worker>());

// begin-snippet: consumer-health-setup
builder.Services.AddSingleton<WorkerHealth>().AddHealthChecks().AddCheck<WorkerHealth>("worker");

await using WebApplication app = builder.Build();
app.MapHealthChecks("/health");
// end-snippet

if (!OnError.Handle(e => Console.Error.WriteLine($"Bad settings: {e.Message}")).Run(() => app.Services.GetRequiredService<Worker>()))
{
    return 2;
}

Worker worker = app.Services.GetRequiredService<Worker>();
await app.RunAsync();

// The host logs a failed service, but returns as if all went well.
return worker.ExecuteTask is { IsCompletedSuccessfully: true } ? 0 : 1;
