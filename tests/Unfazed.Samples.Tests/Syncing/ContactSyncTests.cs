using System.Net;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Testing;
using SyncContacts;

namespace Unfazed.Samples.Tests;

/// <summary>The sample's pipelines over real HTTP, judged by the server's records. The outage is shorter than the program's.</summary>
public class ContactSyncTests
{
    private static readonly Conditions NoOutage = new() { OutageAfter = int.MaxValue };

    private static readonly Conditions ShortOutage =
        new() { Unavailable = TimeSpan.FromMilliseconds(300), Unreachable = TimeSpan.FromMilliseconds(500) };

    private readonly FakeLogger _log = new();
    private Action<Report> _onProgress = _ => { };

    [Theory]
    [InlineData(false, 300, 150, 8)]
    [InlineData(false, 100, 0, 8)]
    [InlineData(true, 3000, 1500, 4)]
    [InlineData(true, 300, 0, 4)]
    public async Task An_outage_costs_no_contact_and_meets_few_calls(bool inBulk, int count, int outageAfter, int inFlight)
    {
        await using var server = await ContactsServer.StartAsync(ShortOutage with { OutageAfter = outageAfter });

        var report = await SyncAsync(server, Contact.MakeUp(count), inBulk);

        AssertOnlyBadContactsAreMissing(server.Records, report, count);
        Assert.NotEqual(0, server.Records.Count(Reception.Unavailable));
        Assert.NotEqual(0, server.Records.Count(Reception.Unreachable));
        Assert.InRange(server.Records.Arrivals.Count(arrival => arrival.MetOutage), 2, inFlight + 10);
    }

    [Fact]
    public async Task The_log_names_each_bad_contact_and_the_pause()
    {
        await using var server = await ContactsServer.StartAsync(ShortOutage with { OutageAfter = 0 });

        await SyncAsync(server, Contact.MakeUp(150));

        Assert.Collection(
            _log.Collector.GetSnapshot(),
            entry => Assert.Equal(("Operation is paused for an outage.", LogLevel.Warning), (entry.Message, entry.Level)),
            entry => Assert.StartsWith("Operation goes on after a pause", entry.Message),
            entry => Assert.StartsWith("Operation failed for 37 ", entry.Message),
            entry => Assert.StartsWith("Operation failed for 137 ", entry.Message));
    }

    [Fact]
    public async Task A_lower_limit_than_ours_is_obeyed_and_costs_no_contact()
    {
        await using var server = await ContactsServer.StartAsync(NoOutage with { RequestsPerSecond = 20 });

        var report = await SyncAsync(server, Contact.MakeUp(61));

        AssertOnlyBadContactsAreMissing(server.Records, report, 61);
        var refusals = server.Records.Arrivals.Where(arrival => arrival.Reception == Reception.OverTheLimit);
        Assert.All(refusals.CountBy(arrival => arrival.At.ToUnixTimeSeconds()), second => Assert.InRange(second.Value, 1, 8));
    }

    [Fact]
    public async Task A_busy_contact_is_sent_again_without_the_rest_of_its_chunk()
    {
        await using var server = await ContactsServer.StartAsync(NoOutage);

        var report = await SyncAsync(server, Contact.MakeUp(1000), inBulk: true);

        AssertOnlyBadContactsAreMissing(server.Records, report, 1000);
        Assert.Equal(50 + 10, server.Records.Busy.Count);
        Assert.Equal(10 * 3, server.Records.Arrivals.Count);
        Assert.All(_log.Collector.GetSnapshot(), entry => Assert.Equal(LogLevel.Error, entry.Level));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_source_of_nothing_but_bad_contacts_is_given_up_early(bool inBulk)
    {
        await using var server = await ContactsServer.StartAsync(NoOutage);
        var contacts = Contact.MakeUp(100_000).Select(contact => contact with { Email = "" });

        await Assert.ThrowsAsync<TooManyFailuresException>(() => SyncAsync(server, contacts, inBulk));

        Assert.InRange(server.Records.Refused.Count, 51, inBulk ? 3000 : 100);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task Progress_shows_the_pause_and_cancelling_it_rejects_nobody(bool inBulk)
    {
        await using var server = await ContactsServer.StartAsync(new() { OutageAfter = 0, Unavailable = TimeSpan.FromHours(1) });
        using var stop = new CancellationTokenSource();
        Report last = default;
        _onProgress = report =>
        {
            last = report;
            if (report.Status == RunStatus.Paused)
            {
                stop.Cancel();
            }
        };

        await Assert.ThrowsAsync<OperationCanceledException>(() => SyncAsync(server, Contact.MakeUp(3000), inBulk, stop.Token));

        Assert.Equal((RunStatus.Cancelled, 0, 0), (last.Status, last.Failed, last.ResumeAt));
    }

    private static void AssertOnlyBadContactsAreMissing(Records records, Report report, int count)
    {
        var ids = Enumerable.Range(1, count).ToLookup(id => id % 100 == 37);
        var (good, bad) = (ids[false], ids[true]);
        Assert.Equal(good, records.Stored.Order());
        Assert.Equal(bad, records.Refused.Order());
        Assert.Equal(bad, report.Failures.Select(failure => (int)failure.Label));
        Assert.Equal(bad, report.Failures.Select(failure => (int)failure.Index + 1));
        Assert.All(report.Failures, failure => Assert.Equal(HttpStatusCode.BadRequest, ((ApiException)failure.Exception).StatusCode));
        Assert.Equal((good.Count(), count), (report.Succeeded, report.ResumeAt));
    }

    private async Task<Report> SyncAsync(
        ContactsServer server, IEnumerable<Contact> contacts, bool inBulk = false, CancellationToken token = default)
    {
        using var api = new ContactsApi(server.Address);
        var sync = new ContactSync(api, _log, new InlineProgress(_onProgress));
        var run = inBulk ? sync.InBulkAsync(contacts, token) : sync.OneByOneAsync(contacts, token);
        return await run.WaitAsync(Throwing.Patience, CancellationToken.None);
    }
}
