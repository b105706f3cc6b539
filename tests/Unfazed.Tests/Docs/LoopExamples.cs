using System.Net;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Testing;

#pragma warning disable CA1848 // Log calls are written as people write them.

namespace Unfazed.Tests.Docs;

public class LoopExamples
{
    private static readonly User[] Users = [new(41), new(42), new(43)];

    [Fact]
    public void A_labelled_loop_prints_what_the_manual_shows()
    {
        var (users, logger, output) = (Users, new FakeLogger(), new StringWriter());

        // begin-snippet: labelled-loop
        var skipBadUsers = OnError.Log(logger, operation: "Sync")
            .For<HttpRequestException>(e => e.StatusCode == HttpStatusCode.BadRequest);

        Report report = users
            .AsFailable(skipBadUsers, label: user => user.Id)
            .ForEach(Sync);
        // end-snippet

        output.WriteLine($"fail: {logger.LatestRecord.Message}");
        output.WriteLine($"      {logger.LatestRecord.Exception.GetType()}: {logger.LatestRecord.Exception.Message}");
        output.WriteLine(report);
        Assert.All(
            ["README.md", "docs/guides/loop.md"],
            page => Assert.Contains(output.ToString().ReplaceLineEndings("\n"), File.ReadAllText(Path.Combine(Repository.Root, page))));
        Assert.Throws<HttpRequestException>(() => users.AsFailable(skipBadUsers).ForEach(_ => throw Unavailable()));
    }

    [Fact]
    public void A_typed_handler_writes_the_entry_that_the_loop_wrote()
    {
        var (users, logger) = (Users, new FakeLogger());

#pragma warning disable UF0101 // The loop that the page starts from.
        // begin-snippet: loop-by-hand
        foreach (var user in users)
        {
            try { Sync(user); }
            catch (Exception e) { logger.LogError(e, "Cannot sync {UserId}", user.Id); }
        }
        // end-snippet
#pragma warning restore UF0101

        // begin-snippet: loop-typed-handler
        var goOn = OnError.Continue.For<HttpRequestException>(e => e.StatusCode == HttpStatusCode.BadRequest);

        users
            .AsFailable(goOn, onFailure: (user, e) => logger.LogError(e, "Cannot sync {UserId}", user.Id))
            .ForEach(Sync);
        // end-snippet

        Assert.Equal(["Cannot sync 42", "Cannot sync 42"], logger.Collector.GetSnapshot().Select(record => record.Message));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task An_async_loop_waits_out_an_outage_and_rejects_only_the_bad_user(bool hangs)
    {
        var (users, cancellationToken, calls) = (Users, CancellationToken.None, 0);
        var skipBadUsers = OnError.Log(new FakeLogger()).For<HttpRequestException>(e => e.StatusCode == HttpStatusCode.BadRequest);
        Task SyncAsync(User user, CancellationToken token) => Interlocked.Increment(ref calls) == 1
            ? Task.FromException(hangs ? new TimeoutException() : Unavailable())
            : Task.Run(() => Sync(user), token);

        // begin-snippet: loop-async
        Report report = await users
            .AsFailable(skipBadUsers, label: user => user.Id)
            .WithTimeout(TimeSpan.FromSeconds(30))
            .PauseOnOutage(when: e => e.IsOutage() || e is TimeoutException)
            .MaxFailures(20, within: 100)
            .ForEachAsync(SyncAsync, maxConcurrency: 8, cancellationToken);
        // end-snippet

        Assert.Equal((2, 42, 4), (report.Succeeded, Assert.Single(report.Failures).Label, calls));
    }

    private static HttpRequestException Unavailable() => new("Down.", null, HttpStatusCode.ServiceUnavailable);

    private static void Sync(User user) =>
        _ = user.Id == 42 ? throw new HttpRequestException("400: The email address is not valid.", null, HttpStatusCode.BadRequest) : 0;

    private sealed record User(int Id);
}
