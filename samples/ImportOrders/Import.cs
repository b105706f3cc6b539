using Microsoft.Data.Sqlite;
using Unfazed;

namespace ImportOrders;

internal static class Import
{
    public static Report Run(OrderFile file, OrderStore db, Action<string> show, CancellationToken ctrlC)
    {
        // begin-snippet: import-orders
        var skipBadRows = OnError.Continue.For<FormatException>().For<SqliteException>(OrderStore.BreaksConstraint);

        Report report = Failable.Read(file.MoveNext, file.ParseOrder, skipBadRows, item: () => file.Row)
            .OnFailure(db.Reject)            // keeps the row's line, text and cause
            .MaxFailures(50, within: 1000)   // gives up on a flood of bad rows
            .WithProgress(Checkpoint)        // stores report.ResumeAt
            .StartAt(db.ResumeAt)            // goes on after a crash; it counts rows, so the file must be the same
            .StopReadingOn(ctrlC)
            .ForEachChunk(500, db.Save, splitOnFailure: true);   // a bad row does not cost its chunk
        // end-snippet

        return report;

        // begin-snippet: import-checkpoint
        void Checkpoint(Report soFar)
        {
            db.ResumeAt = soFar.ResumeAt;
            show($"{soFar.ResumeAt:N0} rows done");
        }
        // end-snippet
    }
}
