using System.Text.RegularExpressions;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Testing;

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
        Assert.Contains($"```text\n{shortened}```", File.ReadAllText(Path.Combine(Repository.Root, "docs", "observing.md")));

        static void Save() => throw new IOException("The disk is full.");

        static void Unlock() => throw new TimeoutException("The lock was not released.");
    }

    [Fact]
    public void An_outage_writes_ten_entries()
    {
        var logger = new FakeLogger();
        var users = Enumerable.Range(0, 1000);

        // begin-snippet: observing-log-first
        ErrorPolicy policy = OnError.LogFirst(10, logger, operation: "Notify");

        Report report = users.AsFailable(policy).ForEach(Notify);
        // end-snippet

        Assert.Equal((1000, 10), (report.Failed, logger.Collector.GetSnapshot().Count(entry => entry.Exception is not null)));

        static void Notify(int user) => throw new IOException();
    }
}
