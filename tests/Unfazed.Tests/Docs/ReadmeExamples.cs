using System.Collections.Concurrent;
using System.Net;
using System.Net.Http.Json;
using Microsoft.Extensions.Logging.Testing;

namespace Unfazed.Tests.Docs;

public class ReadmeExamples
{
    [Fact]
    public async Task The_sync_rejects_only_the_contact_that_the_api_refuses()
    {
        Contact[] contacts = [new(1, "ann@example.com"), new(2, "no address"), new(3, "bob@example.com")];
        var logger = new FakeLogger();
        using var api = new ApiThatStartsDown();
        using var http = new HttpClient(api) { BaseAddress = new("http://localhost") };

        // begin-snippet: readme-sync
        var skipBadContacts = OnError.Log(logger).For<HttpRequestException>(e => e.StatusCode == HttpStatusCode.BadRequest);

        Report report = await contacts
            .AsFailable(skipBadContacts, label: contact => contact.Id)
            .PauseOnOutage()   // waits out 429, 503 and a lost connection
            .Throttle(200, TimeSpan.FromSeconds(1))
            .MaxFailures(50, within: 1000)
            .ForEachAsync(async (contact, token) =>
            {
                using var response = await http.PostAsJsonAsync("contacts", contact, token);
                response.EnsureSuccessStatusCode();
            }, maxConcurrency: 8);
        // end-snippet

        Assert.Equal([1, 3], api.Stored.Order());
        Assert.Equal(2, Assert.Single(report.Failures).Label);
    }

    private sealed record Contact(int Id, string Email);

    private sealed class ApiThatStartsDown : HttpMessageHandler
    {
        private int _calls;

        public ConcurrentBag<int> Stored { get; } = [];

        protected override async Task<HttpResponseMessage> SendAsync(HttpRequestMessage request, CancellationToken cancellationToken)
        {
            var contact = await request.Content.ReadFromJsonAsync<Contact>(cancellationToken);
            var status = Interlocked.Increment(ref _calls) == 1 ? HttpStatusCode.ServiceUnavailable
                : contact.Email.Contains('@') ? HttpStatusCode.OK
                : HttpStatusCode.BadRequest;
            if (status == HttpStatusCode.OK)
            {
                Stored.Add(contact.Id);
            }

            return new(status);
        }
    }
}
