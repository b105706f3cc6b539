using System.Text.RegularExpressions;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Testing;
using Serilog;
using Serilog.Events;

namespace Unfazed.Tests.Observing;

#pragma warning disable CA1848 // The plain call that most apps make is what is shown.

[Collection<WholeProcess>]
public class GuideExamples
{
    [Fact]
    public void The_console_shows_what_the_guide_says()
    {
        string text = ConsoleLog.Of(logging => logging.AddPlainConsole().ShowSuppressedExceptions(), logger =>
        {
            int orderId = 42;
            // begin-snippet: observing-plain-log
            try
            {
                Resource.TryFinally(Save, Unlock);
            }
            catch (IOException e)
            {
                logger.LogError(e, "Cannot save {OrderId}", orderId);
            }
            // end-snippet
        });

        string shortened = Regex.Replace(text, @"^( +at ).*\n( +(at|---) .*\n)*", "$1...\n", RegexOptions.Multiline);
        Assert.Contains($"```text\n{shortened}```", File.ReadAllText(Path.Combine(Repository.Root, "docs", "guides", "observing.md")));

        static void Save() => throw new IOException("The disk is full.");

        static void Unlock() => throw new TimeoutException("The lock was not released.");
    }

    [Fact]
    public void A_label_reaches_Serilog_as_a_number()
    {
        var sink = new SerilogSink();
        using var factory = LoggerFactory.Create(logging => logging.AddSerilog(sink.CreateLogger()));
        var logger = factory.CreateLogger("Shop");
        User[] users = [new(41), new(42)];

        // begin-snippet: observing-label
        users.AsFailable(OnError.Log(logger), label: user => user.Id)
            .Named("Notify")
            .ForEach(Notify);   // Notify failed for 42 at index 1.
        // end-snippet

        var entry = Assert.Single(sink.Events);
        Assert.Equal("\"Notify\" failed for 42 at index 1.\"\"", entry.RenderMessage());
        Assert.Equal(new ScalarValue(42), entry.Properties["Label"]);

        static void Notify(User user) => ArgumentOutOfRangeException.ThrowIfEqual(user.Id, 42);
    }

    [Fact]
    public void An_outage_writes_ten_entries_and_a_count()
    {
        var logger = new FakeLogger();
        var users = Enumerable.Range(0, 1000);

        // begin-snippet: observing-log-first
        ErrorPolicy policy = OnError.LogFirst(10, logger, operation: "Notify");

        Report report = users.AsFailable(policy).ForEach(Notify);   // Notify failed 990 more times with System.IO.IOException.
        // end-snippet

        Assert.Equal((1000, 11), (report.Failed, logger.Collector.Count));
        Assert.Equal("Notify failed 990 more times with System.IO.IOException.", logger.LatestRecord.Message);

        static void Notify(int user) => throw new IOException();
    }

    private sealed record User(int Id);
}
