using Microsoft.EntityFrameworkCore;
using Unfazed;

namespace Backfill;

internal static class Job
{
    public static async Task<Report> RunAsync(ContactsDb db, Action<Report> show, CancellationToken ctrlC)
    {
        // begin-snippet: backfill
        var skipBadRows = OnError.Continue.For<FormatException>().For<DbUpdateException>(Databases.IsRowsFault);

        Report report = await Failable
            .ReadPagesAsync(after: await db.LastIdAsync(), db.NextPageAsync, key: contact => contact.Id, skipBadRows)
            .WithCheckpointAsync(contact => contact.Id, db.SaveLastIdAsync)   // the next run goes on from here
            .Select(contact => contact.WithEmail())
            .OnFailureAsync((failure, token) => db.RejectAsync((Contact)failure.Item!, failure.Exception, token))
            .MaxFailures(50, within: 1000)     // gives up on a flood of bad rows
            .PauseOnOutage(Databases.IsDown)   // waits for the database
            .WithProgress(show)
            .StopReadingOn(ctrlC)
            .ForEachChunkAsync(500, db.SaveEmailsAsync, splitOnFailure: true, cancellationToken: CancellationToken.None);
        // end-snippet

        return report;
    }
}
