using System.Diagnostics;
using System.Net;
using Microsoft.Extensions.Logging.Abstractions;
using SyncContacts;

namespace Unfazed.Benchmarks;

/// <summary>
/// Sends the sample's contacts through its outage, and counts from the server's records. The time goes on waiting, so the contenders
/// of a round run side by side, each with a server of its own.
/// </summary>
internal static class Outages
{
    private const int Rounds = 5;

    private static readonly TimeSpan Second = TimeSpan.FromSeconds(1);

    private static readonly (string Name, Job Run)[] Contenders =
    [
        ("Unfazed, the sample", SampleAsync),
        ("Polly, breaks of 0.2 s doubling to 5 s", (api, contacts) =>
            PollySync.RunAsync(api, contacts, probes => Second * Math.Min(0.2 * Math.Pow(2, probes), 5))),
        ("Unfazed, delayFor of 1 s", ProbingEachSecondAsync),
        ("Polly, breaks of 1 s", (api, contacts) => PollySync.RunAsync(api, contacts, _ => Second)),
    ];

    private delegate Task<IEnumerable<int>> Job(ContactsApi api, IEnumerable<Contact> contacts);

    /// <param name="chartPath">Where to draw the sample's run of median length, if anywhere.</param>
    public static async Task RunAsync(string? chartPath)
    {
        // The dry run compiles every case first.
        await DryRunAsync();
        var conditions = new Conditions();
        List<Outcome> outcomes = [];
        for (int round = 0; round < Rounds; round++)
        {
            outcomes.AddRange(await RoundAsync(conditions, count: 3000));
        }

        foreach (var runs in outcomes.GroupBy(outcome => outcome.Name))
        {
            Console.WriteLine($"{runs.Key}: lost {Spread(run => run.Lost)}, "
                + $"calls in the outage {Spread(run => run.Records.Arrivals.Count(arrival => arrival.MetOutage))}, "
                + $"over the limit {Spread(run => run.Records.Count(Reception.OverTheLimit))}, seconds {Spread(run => run.Seconds)}");

            string Spread(Func<Outcome, double> figure) =>
                $"{runs.Select(figure).Median():0.#} ({runs.Min(figure):0.#} to {runs.Max(figure):0.#})";
        }

        if (chartPath is not null)
        {
            var median = outcomes.Where(run => run.Name == Contenders[0].Name).OrderBy(run => run.Seconds).ElementAt(Rounds / 2);
            await File.WriteAllTextAsync(chartPath, RateChart.Draw([.. median.Records.Arrivals], conditions));
        }
    }

    public static async Task DryRunAsync()
    {
        var outcomes = await RoundAsync(new() { OutageAfter = 50, Unavailable = Second / 10, Unreachable = Second / 10 }, count: 100);
        if (Array.Find(outcomes, outcome => outcome.Lost > 0) is { } loser)
        {
            throw new InvalidOperationException($"{loser.Name} lost {loser.Lost} contacts.");
        }
    }

    private static Task<Outcome[]> RoundAsync(Conditions conditions, int count) => Task.WhenAll(Contenders.Select(async contender =>
    {
        await using var server = await ContactsServer.StartAsync(conditions);
        using var api = new ContactsApi(server.Address);
        var clock = Stopwatch.StartNew();
        var rejected = await contender.Run(api, Contact.MakeUp(count));
        double seconds = clock.Elapsed.TotalSeconds;

        var records = server.Records;
        int lost = count - records.Stored.Union(records.Refused).Count();
        return records.Refused.Except(rejected).Any()
            ? throw new InvalidOperationException($"{contender.Name} did not report every contact that was refused.")
            : new Outcome(contender.Name, lost, seconds, records);
    }));

    private static async Task<IEnumerable<int>> SampleAsync(ContactsApi api, IEnumerable<Contact> contacts) =>
        RejectedIn(await new ContactSync(api, NullLogger.Instance, new Progress<Report>()).OneByOneAsync(contacts, default));

    private static async Task<IEnumerable<int>> ProbingEachSecondAsync(ContactsApi api, IEnumerable<Contact> contacts) =>
        RejectedIn(await contacts
            .AsFailable(OnError.Continue.For<ApiException>(e => e.StatusCode == HttpStatusCode.BadRequest))
            .PauseOnOutage(delayFor: e => (e as ApiException)?.RetryAfter ?? Second)
            .Throttle(200, Second)
            .ForEachAsync(api.SendAsync, maxConcurrency: 8));

    private static IEnumerable<int> RejectedIn(Report report) => report.Failures.Select(failure => ((Contact)failure.Item!).Id);

    private sealed record Outcome(string Name, int Lost, double Seconds, Records Records);
}
