using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Options;
using QueueWorker;
using Unfazed;

var builder = Host.CreateApplicationBuilder(new HostApplicationBuilderSettings { Args = args, ContentRootPath = AppContext.BaseDirectory });
builder.Logging.ShowSuppressedExceptions();
builder.Services.AddOptions<WorkerOptions>().BindConfiguration("Worker").ValidateDataAnnotations();
builder.Services.AddSingleton(services => services.GetRequiredService<IOptions<WorkerOptions>>().Value);
builder.Services.AddSingleton<IMessageQueue>(services => string.IsNullOrEmpty(services.GetRequiredService<WorkerOptions>().Broker)
    ? new InProcessQueue(MadeUpOrders.Messages(500))
    : ActivatorUtilities.CreateInstance<RabbitQueue>(services));
builder.Services.AddSingleton<IWarehouse, UnreliableWarehouse>();
builder.Services.AddSingleton(TimeProvider.System);
builder.Services.AddSingleton<Worker>();
builder.Services.AddHostedService(services => services.GetRequiredService<Worker>());

using IHost host = builder.Build();
if (!OnError.Handle(e => Console.Error.WriteLine($"Bad settings: {e.Message}")).Run(() => host.Services.GetRequiredService<Worker>()))
{
    return 2;
}

Worker worker = host.Services.GetRequiredService<Worker>();
await host.RunAsync();

// The host logs a failed service, but returns as if all went well.
return worker.ExecuteTask is { IsCompletedSuccessfully: true } ? 0 : 1;
