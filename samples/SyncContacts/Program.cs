using SyncContacts;
using Unfazed;

if (args is not ([] or ["--bulk"]))
{
    Console.Error.WriteLine("Usage: SyncContacts [--bulk]");
    return 2;
}

using var stop = new CancellationTokenSource();
Console.CancelKeyPress += (_, press) =>
{
    press.Cancel = true;
    stop.Cancel();
};

await using var server = await ContactsServer.StartAsync(new Conditions());
using var api = new ContactsApi(server.Address);
var screen = new Screen(Console.Out);
var sync = new ContactSync(api, screen, screen);
var contacts = Contact.MakeUp(3000);

try
{
    Report report = await (args is [] ? sync.OneByOneAsync(contacts, stop.Token) : sync.InBulkAsync(contacts, stop.Token));
    Console.WriteLine(report);
    return 0;
}
catch (OperationCanceledException) when (stop.IsCancellationRequested)
{
    Console.WriteLine("Cancelled.");
    return 1;
}
finally
{
    Console.WriteLine(server.Records);
}
