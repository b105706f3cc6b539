using FetchUrls;

using var stop = new CancellationTokenSource();
Console.CancelKeyPress += (_, press) =>
{
    press.Cancel = true;
    stop.Cancel();
};

await using var server = await UnreliableServer.StartAsync();
try
{
    Console.WriteLine(await Fetcher.FetchAsync(server.Urls(400), stop.Token));
}
catch (OperationCanceledException)
{
    Console.WriteLine("Cancelled.");
}
