using static Unfazed.Samples.Tests.BackfillRows;

namespace Unfazed.Samples.Tests;

[Collection(PostgresDatabase.Collection)]
public sealed class PostgresBackfillTests(ITestOutputHelper output)
{
    private const int Count = 100_000;

    // A lock on this row keeps the job from finishing before the test is done with it.
    private const int HeldRow = 90_000;

    // At most 10,000 rows a second, so that on any machine a run lives to save a checkpoint, and most kills meet an open transaction.
    private const string SlowDown = """
        CREATE FUNCTION nap() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN PERFORM pg_sleep(0.05); RETURN new; END';
        CREATE TRIGGER nap BEFORE UPDATE ON backfill_contacts FOR EACH ROW WHEN (new.id % 1500 = 0) EXECUTE FUNCTION nap()
        """;

    private static readonly string HoldRow = $"SELECT 1 FROM backfill_contacts WHERE id = {IdOf(HeldRow)} FOR UPDATE";

    public static bool HasServer => PostgresDatabase.HasServer;

    [Fact(Skip = PostgresDatabase.NoServer, SkipUnless = nameof(HasServer))]
    public async Task After_ten_kills_and_a_restart_of_the_server_every_row_is_migrated_or_rejected()
    {
        using var database = await PostgresDatabase.CreateAsync(Count);
        var rows = database.Rows;
        rows.Query(SlowDown);
        database.Lock(HoldRow);

        var random = new Random(26);
        for (int kill = 1; kill <= 10; kill++)
        {
            long checkpoint = rows.Checkpoint;
            int goal = (int)rows.Migrated + random.Next(500, 6000);
            using var doomed = new BackfillProcess(database.ConnectionString);

            // A checkpoint that runs ahead of the rows shows best just after it is saved.
            await doomed.RunsUntilAsync(() => doomed.Output is [_, ..]
                && (kill % 2 == 0 ? rows.Checkpoint > checkpoint || HasPassed(HeldRow - 1000) : HasPassed(Math.Min(goal, HeldRow - 1000))));
            doomed.Kill();

            output.WriteLine($"Kill {kill}: checkpoint at row {rows.Checkpoint / 3}, {rows.Migrated} migrated, {rows.Rejected} rejected");
            Assert.Empty(doomed.Errors);
            rows.AssertNothingUndoneUpToCheckpoint();
        }

        Assert.InRange(rows.Checkpoint, IdOf(1), IdOf(HeldRow - 1));
        database.Unlock();
        rows.Query("DROP TRIGGER nap ON backfill_contacts");
        database.Lock(HoldRow);

        using var last = new BackfillProcess(database.ConnectionString);
        await last.RunsUntilAsync(() => last.Output is [_, ..] && HasPassed(HeldRow - 1000) && database.WaitingForLock > 0);
        database.Stop();
        await last.RunsUntilAsync(() => last.Errors is [_, ..]);
        database.Start();
        rows.AssertNothingUndoneUpToCheckpoint();
        database.Unlock();

        int exitCode = await last.ExitCodeAsync();
        Assert.Equal(["Waiting for the database.", "The database is back."], last.Errors.Distinct());
        Assert.Equal((0, "99890 migrated, 110 rejected"), (exitCode, last.Output[^1]));
        rows.AssertComplete(Count);
        Assert.Equal(IdOf(Count), rows.Checkpoint);

        bool HasPassed(int row) =>
            rows.Number($"SELECT count(email) FROM backfill_contacts WHERE id BETWEEN {IdOf(row)} AND {IdOf(row + 2)}") > 0;
    }
}
