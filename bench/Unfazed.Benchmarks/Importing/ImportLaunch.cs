using System.Diagnostics;
using ImportOrders;
using SQLitePCL;

namespace Unfazed.Benchmarks;

/// <summary>
/// One import into a new database file. Hashing the CSV file and finding its encoding, which both importers share, are not timed.
/// </summary>
internal static class ImportLaunch
{
    /// <param name="importer"><c>pipeline</c> or <c>hand</c>.</param>
    /// <param name="path">The CSV file.</param>
    /// <param name="mode"><c>traced</c> counts what SQLite runs, which takes time of its own.</param>
    public static Cost Measure(string importer, string path, string mode)
    {
        using var scratch = new ScratchFolder();
        using var text = TextFile.Open(path);
        using var file = new OrderFile(text);
        using var connection = OrderStore.Connect(scratch.PathOf("orders.db"));
        using var db = new OrderStore(connection, text.Name, text.Hash);
        long transactions = 0, statements = 0, liveBytes = 0;
        if (mode == "traced")
        {
            var handle = connection.Handle;
            raw.sqlite3_trace(handle, (object _, string _) =>
            {
                statements++;

                // Outside a transaction, a statement either begins one or is one.
                transactions += raw.sqlite3_get_autocommit(handle);
            }, null);
        }

        var clock = Stopwatch.StartNew();
        if (importer == "hand")
        {
            new HandImporter(file, db).Run();
        }
        else
        {
            _ = Import.Run(file, db, _ => WeighHeapAtEnd(), default);
        }

        clock.Stop();
        long peakBytes = Process.GetCurrentProcess().PeakWorkingSet64;
        var (saved, rejected) = db.Count();
        return new(clock.Elapsed.TotalSeconds, peakBytes, liveBytes, transactions, statements, saved, rejected);

        // The last progress report comes while the run still holds all that it has.
        void WeighHeapAtEnd()
        {
            if (file.IsAtEnd)
            {
                clock.Stop();
                liveBytes = GC.GetTotalMemory(forceFullCollection: true);
                clock.Start();
            }
        }
    }

    public sealed record Cost(
        double Seconds, long PeakBytes, long LiveBytes, long Transactions, long Statements, long Saved, long Rejected);
}
