using System.Net;
using Microsoft.Extensions.Logging;
using Unfazed;

namespace SyncContacts;

/// <summary>The job: every contact goes to the API, and only those that it calls bad are given up.</summary>
internal sealed class ContactSync(ContactsApi api, ILogger logger, IProgress<Report> progress)
{
    public async Task<Report> OneByOneAsync(IEnumerable<Contact> contacts, CancellationToken token)
    {
        // begin-snippet: api-sync
        var skipBadContacts = OnError.Log(logger).For<ApiException>(e => e.StatusCode == HttpStatusCode.BadRequest);

        Report report = await contacts
            .AsFailable(skipBadContacts, label: contact => contact.Id)
            .PauseOnOutage(delayFor: e => (e as ApiException)?.RetryAfter)   // waits out 429, 503 and a lost connection
            .Throttle(200, TimeSpan.FromSeconds(1))
            .MaxFailures(50, within: 1000)
            .WithProgress(progress)
            .ForEachAsync(api.SendAsync, maxConcurrency: 8, token);
        // end-snippet

        return report;
    }

    public async Task<Report> InBulkAsync(IEnumerable<Contact> contacts, CancellationToken token)
    {
        var skipBadContacts = OnError.Log(logger).For<ApiException>(e => e.StatusCode == HttpStatusCode.BadRequest);

        // begin-snippet: api-sync-bulk
        Report report = await contacts
            .AsFailable(skipBadContacts, label: contact => contact.Id)
            .PauseOnOutage(delayFor: e => (e as ApiException)?.RetryAfter)   // also sends a "busy" contact again
            .MaxFailures(50, within: 1000)
            .WithProgress(progress)
            .InChunks(100)
            .BindAsync(api.SendBulkAsync, maxConcurrency: 4)
            .RunAsync(token);
        // end-snippet

        return report;
    }
}
