using Backfill;
using Microsoft.Data.Sqlite;
using Microsoft.EntityFrameworkCore;
using static Unfazed.Samples.Tests.BackfillRows;

namespace Unfazed.Samples.Tests;

/// <summary>The sample on SQLite.</summary>
public sealed class BackfillTests : IAsyncLifetime
{
    private const int Count = 3000;

    private readonly TempFolder _folder = new();

    private string File => Path.Combine(_folder.Path, "contacts.db");

    private BackfillRows Rows => new(Connect);

    public async ValueTask InitializeAsync()
    {
        await using var db = Databases.Open(File);
        await MadeUpContacts.CreateIfMissingAsync(db, Count);
    }

    public ValueTask DisposeAsync()
    {
        _folder.Dispose();
        return default;
    }

    [Fact]
    public async Task Every_row_ends_migrated_or_rejected_with_its_cause()
    {
        var (exitCode, output, errors) = await RunAsync(File);

        Assert.Equal((ExitCode.Finished, "2996 migrated, 4 rejected", ""), (exitCode, output[^1], errors));
        Rows.AssertComplete(Count);
        Assert.Equal(IdOf(Count), Rows.Checkpoint);
        Assert.Equal(
            [
                "2100|'ask at reception' is not an email address.",
                "3702|SQLite Error 19: 'UNIQUE constraint failed: backfill_contacts.email'.",
            ],
            Rows.Query("SELECT id, cause FROM backfill_rejected ORDER BY id LIMIT 2"));
    }

    [Fact]
    public async Task With_no_argument_it_uses_a_file_of_its_own()
    {
        var (exitCode, output, _) = await RunAsync();

        Assert.Equal((ExitCode.Finished, "2996 migrated, 4 rejected"), (exitCode, output[^1]));
    }

    [Fact]
    public async Task It_goes_on_after_the_checkpoint()
    {
        Rows.Query($"UPDATE backfill_checkpoint SET last_id = {IdOf(Count - 2)}");

        var (_, output, _) = await RunAsync(File);

        Assert.Equal(["Filling in the email addresses after ID 8994", "2 migrated, 0 rejected"], output);
    }

    [Fact]
    public async Task A_stop_saves_what_was_read_and_the_next_run_does_the_rest()
    {
        using var stop = new CancellationTokenSource();
        await using var db = Databases.Open(File);
        db.SavedChanges += (_, _) => stop.Cancel();

        var report = await Job.RunAsync(db, _ => { }, stop.Token);

        Assert.Equal(RunStatus.Stopped, report.Status);
        Assert.Equal((500, IdOf(500)), (Rows.Migrated, Rows.Checkpoint));
        Assert.Equal(ExitCode.Finished, (await RunAsync(File)).ExitCode);
        Rows.AssertComplete(Count);
    }

    [Fact]
    public async Task A_stopped_run_exits_with_130()
    {
        using var errors = new StringWriter();

        var exitCode = await new Command(TextWriter.Null, errors).RunAsync([File], new CancellationToken(canceled: true));

        Assert.Equal((130, "Stopped. Run it again to go on.", 0), ((int)exitCode, errors.ToString().Trim(), Rows.Migrated));
    }

    [Fact]
    public async Task A_broken_database_rejects_no_good_row_and_the_next_run_does_the_rest()
    {
        Rows.Query($"CREATE TRIGGER broken BEFORE UPDATE ON backfill_contacts WHEN new.id = {IdOf(800)} BEGIN SELECT json('broken'); END");

        var (exitCode, _, errors) = await RunAsync(File);

        Assert.Equal((ExitCode.BadInput, "Cannot use the database: SQLite Error 1: 'malformed JSON'."), (exitCode, errors));
        Assert.Equal((500, IdOf(500)), (Rows.Migrated, Rows.Checkpoint));
        Rows.Query("DROP TRIGGER broken");
        await RunAsync(File);
        Rows.AssertComplete(Count);
    }

    [Theory]
    [InlineData("UPDATE backfill_contacts SET typed = 'new@example.com' WHERE id = 30")]
    [InlineData("DELETE FROM backfill_contacts WHERE id = 30")]
    public async Task A_row_that_changes_after_it_was_read_is_rejected_alone(string change)
    {
        await using var db = Databases.Open(File);
        db.SavingChanges += (_, _) => Rows.Query(change);

        var report = await Job.RunAsync(db, _ => { }, default);

        Assert.IsType<DbUpdateConcurrencyException>(report.Failures[0].Exception);
        Assert.Equal((2995, 5), (Rows.Migrated, Rows.Rejected));
        Assert.Empty(Rows.Query("SELECT email FROM backfill_contacts WHERE id = 30 AND email IS NOT NULL"));
    }

    [Fact]
    public async Task A_flood_of_bad_rows_ends_the_run()
    {
        Rows.Query($"UPDATE backfill_contacts SET typed = '' WHERE id > {IdOf(2800)}");

        var (exitCode, _, errors) = await RunAsync(File);

        Assert.Equal(ExitCode.GaveUp, exitCode);
        Assert.EndsWith("MaxFailures is 50 within 1000.", errors);
        Assert.Equal(50, Rows.Number($"SELECT count(*) FROM backfill_rejected WHERE id > {IdOf(2800)}"));
        Rows.AssertNothingUndoneUpToCheckpoint();
    }

    [Fact]
    public async Task Rows_that_were_rejected_before_a_lost_checkpoint_do_not_use_up_the_budget()
    {
        Rows.Query("UPDATE backfill_contacts SET typed = '' WHERE id % 90 = 0");
        var first = await RunAsync(File);
        Rows.Query("UPDATE backfill_checkpoint SET last_id = 0");

        var second = await RunAsync(File);

        Assert.InRange(Rows.Rejected, 100, 104);
        Assert.Equal((ExitCode.Finished, first.Output[^1]), (second.ExitCode, second.Output[^1]));
    }

    [Fact]
    public async Task A_locked_file_pauses_the_run_and_costs_no_row()
    {
        using var other = Lock("IMMEDIATE");
        await using var db = Databases.Open(File);

        var report = await Job.RunAsync(db, UnlockOncePaused, default).WaitAsync(Throwing.Patience);

        Assert.Equal(RunStatus.Completed, report.Status);
        Rows.AssertComplete(Count);

        void UnlockOncePaused(Report soFar)
        {
            if (soFar.Status == RunStatus.Paused)
            {
                other.Close();
            }
        }
    }

    [Fact]
    public async Task IsOutage_misses_a_locked_file_so_the_sample_adds_it()
    {
        using var other = Lock("EXCLUSIVE");

        Assert.All(await DatabaseCalls.FailAsync(() => Databases.Open(File)), failure =>
        {
            Assert.Equal("SQLite Error 5: 'database is locked'.", failure.GetBaseException().Message);
            Assert.Equal((false, true), (failure.IsOutage(), Databases.IsDown(failure)));
        });
    }

    [Fact]
    public async Task A_file_that_cannot_be_opened_is_no_outage() =>
        Assert.All(await DatabaseCalls.FailAsync(() => Databases.Open(Path.Combine(File, "missing", "contacts.db"))), failure =>
        {
            Assert.Equal("SQLite Error 14: 'unable to open database file'.", failure.GetBaseException().Message);
            Assert.False(Databases.IsDown(failure));
        });

    [Theory]
    [InlineData("Usage: Backfill ", "--help")]
    [InlineData("Usage: Backfill ", "a.db", "b.db")]
    [InlineData("Cannot use the database: ", "Nonsense=1")]
    public async Task A_wrong_argument_is_one_line_and_exit_code_2(string start, params string[] args)
    {
        var (exitCode, output, errors) = await RunAsync(args);

        Assert.Equal(2, (int)exitCode);
        Assert.StartsWith(start, Assert.Single(errors.Split('\n')));
        Assert.Empty(output);
    }

    private static async Task<(ExitCode ExitCode, string[] Output, string Errors)> RunAsync(params string[] args)
    {
        using StringWriter output = new(), errors = new();
        var exitCode = await new Command(output, errors, Count).RunAsync(args, default);
        return (exitCode, output.ToString().Split(Environment.NewLine, StringSplitOptions.RemoveEmptyEntries), errors.ToString().Trim());
    }

    private SqliteConnection Connect() => new($"Data Source={File};Pooling=false");

    private SqliteConnection Lock(string kind)
    {
        var connection = Connect();
        connection.Open();
        using var begin = new SqliteCommand($"BEGIN {kind}", connection);
        begin.ExecuteNonQuery();
        return connection;
    }
}
