using System.Collections.Concurrent;
using System.Net;
using System.Threading.RateLimiting;
using Microsoft.Data.Sqlite;
using Microsoft.Extensions.Time.Testing;
using SyncContacts;

namespace Unfazed.Samples.Tests;

public class ApiGuideExamples
{
    [Fact]
    public async Task Runs_that_share_a_limiter_send_no_more_than_it_allows()
    {
        await using var server = await ContactsServer.StartAsync(new() { OutageAfter = int.MaxValue });
        using var api = new ContactsApi(server.Address);
        var (customers, suppliers) = (Contact.MakeUp(100), Contact.MakeUp(200).Skip(100));
        var skipBadContacts = OnError.Continue.For<ApiException>(e => e.StatusCode == HttpStatusCode.BadRequest);

        // begin-snippet: api-shared-limiter
        using var limiter = new TokenBucketRateLimiter(new()
        {
            TokenLimit = 10,
            TokensPerPeriod = 10,
            ReplenishmentPeriod = TimeSpan.FromMilliseconds(50),
            QueueLimit = int.MaxValue,   // wait for a permit, and never refuse one
        });

        Report[] reports = await Task.WhenAll(SyncAsync(customers), SyncAsync(suppliers));

        async Task<Report> SyncAsync(IEnumerable<Contact> contacts) => await contacts
            .AsFailable(skipBadContacts)
            .PauseOnOutage()
            .ForEachAsync(async (contact, token) =>
            {
                using RateLimitLease permit = await limiter.AcquireAsync(1, token);
                await api.SendAsync(contact, token);
            }, maxConcurrency: 8);
        // end-snippet

        Assert.All(reports, report => Assert.Equal((99, 1), (report.Succeeded, report.Failed)));
        Assert.Equal(198, server.Records.Stored.Count);
        var permits = limiter.GetStatistics();
        Assert.Equal((server.Records.Arrivals.Count, 0), (permits.TotalSuccessfulLeases, permits.TotalFailedLeases));
    }

    [Fact]
    public async Task A_call_that_times_out_can_be_waited_out_too()
    {
        var clock = new FakeTimeProvider();
        var (contacts, skipBadContacts) = (Contact.MakeUp(1), OnError.Continue.For<ApiException>());
        int calls = 0;

        // begin-snippet: api-timeouts
        var patient = contacts
            .AsFailable(skipBadContacts)
            .WithTimeout(TimeSpan.FromSeconds(10))
            .PauseOnOutage(when: e => e.IsOutage() || e is TimeoutException, giveUpAfter: TimeSpan.FromHours(1));
        // end-snippet

        var run = patient.WithTimeProvider(clock)
            .ForEachAsync((_, token) => Task.Delay(++calls < 3 ? Timeout.Infinite : 0, token)).AsTask();
        for (int second = 0; second < 3000 && !run.IsCompleted; second++)
        {
            clock.Advance(TimeSpan.FromSeconds(1));
            await Task.WhenAny(run, Task.Delay(1));
        }

        Assert.Equal((1, 3), ((await run.WaitAsync(Throwing.Patience)).Succeeded, calls));
    }

    [Fact]
    public void A_bulk_lookup_matches_rows_to_ids_and_fails_the_missing_ones()
    {
        using var db = new SqliteConnection("Data Source=:memory:");
        db.Open();
        using var setup = new SqliteCommand(
            """
            CREATE TABLE contacts (id INTEGER PRIMARY KEY, email TEXT);
            WITH RECURSIVE n(id) AS (SELECT 1 UNION ALL SELECT id + 1 FROM n WHERE id < 250)
            INSERT INTO contacts SELECT id, 'user' || id FROM n WHERE id % 50 <> 0
            """,
            db);
        setup.ExecuteNonQuery();
        int[] ids = [.. Enumerable.Range(1, 250), 7, 7];
        new Random(1).Shuffle(ids);
        int queries = 0;

        // begin-snippet: api-bulk-lookup
        Batch<Contact> found = ids
            .AsFailable(OnError.Continue.For<KeyNotFoundException>())
            .InChunks(100)
            .Bind(chunk =>
            {
                var rows = Query(chunk).ToDictionary(row => row.Id);   // SELECT ... WHERE id IN (...)
                return chunk.Select(id => rows.TryGetValue(id, out var row)
                    ? Result.Success(row)
                    : Result.Failure<Contact>(new KeyNotFoundException($"No contact has the id {id}."))).ToList();
            })
            .ToBatch();
        // end-snippet

        Assert.Equal(ids.Where(id => id % 50 != 0).Select(id => new Contact(id, $"user{id}")), found.Values);
        Assert.Equal(ids.Where(id => id % 50 == 0), found.Failures.Select(failure => (int)failure.Item));
        Assert.Equal(3, queries);

        IEnumerable<Contact> Query(IReadOnlyList<int> wanted)
        {
            queries++;
            using var select = new SqliteCommand($"SELECT id, email FROM contacts WHERE id IN ({string.Join(',', wanted)})", db);
            using var reader = select.ExecuteReader();
            while (reader.Read())
            {
                yield return new(reader.GetInt32(0), reader.GetString(1));
            }
        }
    }

    [Fact]
    public async Task An_api_that_lists_only_its_failures_fails_those_alone_and_gets_the_busy_one_again()
    {
        var (contacts, token) = (Contact.MakeUp(250), CancellationToken.None);
        var skipBadContacts = OnError.Continue.For<ApiException>(e => e.StatusCode == HttpStatusCode.BadRequest);
        ConcurrentQueue<int> sent = [];

        // begin-snippet: api-only-failures
        Report report = await contacts
            .AsFailable(skipBadContacts)
            .PauseOnOutage()
            .InChunks(100)
            .MaxWeight(256_000, contact => contact.Email.Length + 50)   // the API's limit on the size of a request
            .BindAsync(async (chunk, ct) =>
            {
                var refused = (await ImportAsync(chunk, ct)).ToDictionary(answer => answer.Id);
                return chunk.Select(contact => refused.TryGetValue(contact.Id, out var answer)
                    ? Result.Failure<Contact>(new ApiException(answer.Status, answer.Reason))
                    : Result.Success(contact)).ToList();
            }, maxConcurrency: 4)
            .RunAsync(token);
        // end-snippet

        Assert.Equal([37, 137, 237], report.Failures.Select(failure => ((Contact)failure.Item).Id));
        Assert.Equal(247, report.Succeeded);
        Assert.Equal(Enumerable.Range(1, 250).Append(120).Order(), sent.Order());

        async Task<Answer[]> ImportAsync(IReadOnlyList<Contact> chunk, CancellationToken cancellationToken)
        {
            await Task.Yield();
            var busy = chunk.Where(contact => contact.Id == 120 && !sent.Contains(120));
            var bad = chunk.Where(contact => !contact.Email.Contains('@'));
            Answer[] failures =
            [
                .. bad.Select(contact => new Answer(contact.Id, HttpStatusCode.BadRequest, "No @.")),
                .. busy.Select(contact => new Answer(contact.Id, HttpStatusCode.TooManyRequests, "Busy.")),
            ];
            chunk.ToList().ForEach(contact => sent.Enqueue(contact.Id));
            return failures;
        }
    }
}
