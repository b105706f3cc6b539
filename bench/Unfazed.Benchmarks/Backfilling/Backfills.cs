using System.Diagnostics;
using Backfill;
using Microsoft.EntityFrameworkCore;

namespace Unfazed.Benchmarks;

/// <summary>Compares samples/Backfill with <see cref="HandBackfill"/>, in pairs that take turns to go first.</summary>
internal static class Backfills
{
    private const string DropTables = """
        DROP TABLE IF EXISTS backfill_contacts; DROP TABLE IF EXISTS backfill_rejected; DROP TABLE IF EXISTS backfill_checkpoint
        """;

    /// <param name="postgres">A connection string, or null for a temporary SQLite file. The sample's tables there are replaced.</param>
    public static Task RunAsync(string? postgres) => CompareAsync(postgres, rows: 100_000, warmUpRows: 30_000, pairs: 7);

    public static Task DryRunAsync() => CompareAsync(postgres: null, rows: 2000, warmUpRows: 10, pairs: 1);

    private static async Task CompareAsync(string? postgres, int rows, int warmUpRows, int pairs)
    {
        using var scratch = new ScratchFolder();
        string target = postgres ?? scratch.PathOf("contacts.db");
        await InTurnAsync(target, warmUpRows, handFirst: true);

        List<(Cost Hand, Cost Pipeline)> timed = [];
        for (int pair = 0; pair < pairs; pair++)
        {
            timed.Add(await InTurnAsync(target, rows, handFirst: pair % 2 == 0));
        }

        Console.WriteLine($"{$"{rows:N0} rows on {(postgres is null ? "SQLite" : "PostgreSQL")}",-32}{"keyset loop",12}{"pipeline",12}");
        Print("median ms", cost => cost.Time.TotalMilliseconds);
        Print("allocated, MB", cost => cost.Bytes / 1e6);
        var ratios = timed.ConvertAll(pair => pair.Pipeline.Time / pair.Hand.Time);
        Console.WriteLine(
            $"  ratio within a pair: median {ratios.Median():0.000}, lowest {ratios.Min():0.000}, highest {ratios.Max():0.000}");

        void Print(string name, Func<Cost, double> figure) => Console.WriteLine(
            $"  {name,-30}{timed.Select(pair => figure(pair.Hand)).Median(),12:N0}"
            + $"{timed.Select(pair => figure(pair.Pipeline)).Median(),12:N0}");
    }

    private static async Task<(Cost Hand, Cost Pipeline)> InTurnAsync(string target, int rows, bool handFirst)
    {
        var first = await MeasureAsync(target, rows, byHand: handFirst);
        var second = await MeasureAsync(target, rows, byHand: !handFirst);
        if (first.Totals != second.Totals || first.Totals.Migrated + first.Totals.Rejected != rows)
        {
            throw new InvalidOperationException($"Wrong totals: {first.Totals} and {second.Totals} of {rows}.");
        }

        return handFirst ? (first, second) : (second, first);
    }

    private static async Task<Cost> MeasureAsync(string target, int rows, bool byHand)
    {
        await using var db = Databases.Open(target);
        await db.Database.ExecuteSqlRawAsync(DropTables);
        await MadeUpContacts.CreateIfMissingAsync(db, rows);
        GC.Collect();

        long bytesBefore = GC.GetTotalAllocatedBytes();
        var clock = Stopwatch.StartNew();
        await (byHand ? new HandBackfill(db).RunAsync() : Backfill.Job.RunAsync(db, _ => { }, default));
        var (time, bytes) = (clock.Elapsed, GC.GetTotalAllocatedBytes() - bytesBefore);
        return new(time, bytes, (await db.Contacts.CountAsync(contact => contact.Email != null), await db.Rejected.CountAsync()));
    }

    private sealed record Cost(TimeSpan Time, long Bytes, (int Migrated, int Rejected) Totals);
}
