using System.Net;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Connections;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Unfazed;

namespace SyncContacts;

/// <summary>Stands in for somebody else's API: Kestrel on the loopback address, with a rate limit and an outage.</summary>
internal sealed class ContactsServer : IAsyncDisposable
{
    private readonly Conditions _conditions;
    private readonly Door _door;
    private readonly WebApplication _app;
    private int _callsOverTheLimit;

    private ContactsServer(Conditions conditions)
    {
        _conditions = conditions;
        _door = new(conditions, Records);
        var builder = WebApplication.CreateEmptyBuilder(new());
        builder.WebHost.UseKestrelCore().ConfigureKestrel(kestrel => kestrel.Listen(IPAddress.Loopback, 0, port => port.Use(ConnectAsync)));
        _app = builder.Build();
        _app.Run(AnswerAsync);
    }

    public Records Records { get; } = new();

    public Uri Address => new(_app.Urls.Single());

    public static async Task<ContactsServer> StartAsync(Conditions conditions)
    {
        var server = new ContactsServer(conditions);
        await server._app.StartAsync();
        return server;
    }

    public ValueTask DisposeAsync() => Resource.UseAsync(_app, (app, token) => app.StopAsync(token));

    private static Task ReplyAsync(HttpResponse response, HttpStatusCode status, string reason)
    {
        response.StatusCode = (int)status;
        return response.WriteAsync(reason);
    }

    private Task ConnectAsync(ConnectionContext connection, Func<Task> serve)
    {
        if (_door.AdmitsConnection())
        {
            return serve();
        }

        connection.Abort();
        return Task.CompletedTask;
    }

    private Task AnswerAsync(HttpContext context)
    {
        var arrival = _door.ReceiveRequest();
        switch (arrival.Reception)
        {
            case Reception.Unreachable:
                context.Abort();
                return Task.CompletedTask;
            case Reception.Unavailable:
                return ReplyAsync(context.Response, HttpStatusCode.ServiceUnavailable, "Down for maintenance.");
            case Reception.OverTheLimit:
                bool givesDate = Interlocked.Increment(ref _callsOverTheLimit) % 2 == 0;
                context.Response.Headers.Date = $"{arrival.At:R}";
                context.Response.Headers.RetryAfter = givesDate ? $"{arrival.At.AddSeconds(1):R}" : "1";
                return ReplyAsync(context.Response, HttpStatusCode.TooManyRequests, "Too many requests.");
            default:
                return context.Request.Path == "/contacts/bulk" ? ServeBulkAsync(context) : ServeOneAsync(context);
        }
    }

    private async Task ServeOneAsync(HttpContext context)
    {
        var answer = Store(await ReadAsync<Contact>(context));
        await ReplyAsync(context.Response, answer.Status, answer.Reason);
    }

    private async Task ServeBulkAsync(HttpContext context) =>
        await context.Response.WriteAsJsonAsync(Array.ConvertAll(await ReadAsync<Contact[]>(context), StoreUnlessBusy));

    private async Task<T> ReadAsync<T>(HttpContext context)
    {
        var body = await context.Request.ReadFromJsonAsync<T>() ?? throw new BadHttpRequestException("The body is null.");
        await Task.Delay(_conditions.Latency);
        return body;
    }

    // One contact in twenty is put off once, and one in a hundred twice.
    private Answer StoreUnlessBusy(Contact contact)
    {
        if (contact.Id % 20 != 0 || Records.Busy.Count(id => id == contact.Id) >= (contact.Id % 100 == 0 ? 2 : 1))
        {
            return Store(contact);
        }

        Records.Busy.Enqueue(contact.Id);
        return new(contact.Id, HttpStatusCode.TooManyRequests, "Busy, send it again.");
    }

    private Answer Store(Contact contact)
    {
        if (!contact.Email.Contains('@', StringComparison.Ordinal))
        {
            Records.Refused.Enqueue(contact.Id);
            return new(contact.Id, HttpStatusCode.BadRequest, "The email address has no @.");
        }

        Records.Stored.Enqueue(contact.Id);
        return new(contact.Id, HttpStatusCode.OK, "Stored.");
    }
}
