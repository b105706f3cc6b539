using System.Data.Common;
using Microsoft.EntityFrameworkCore;
using Unfazed;

namespace Backfill;

internal enum ExitCode
{
    Finished = 0,
    GaveUp = 1,
    BadInput = 2,
    Stopped = 130,
}

/// <summary>The command line: its argument, what it prints, and how it exits.</summary>
internal sealed class Command(TextWriter output, TextWriter errors, int contacts = 100_000)
{
    private const int RejectionsShown = 3;

    private bool _isPaused;

    public async Task<ExitCode> RunAsync(string[] args, CancellationToken stop)
    {
        if (args is [])
        {
            return await RunOnTemporaryFileAsync(stop);
        }

        return args is [not ("" or ['-', ..]) and var target]
            ? await RunOnAsync(target, stop)
            : Fail(ExitCode.BadInput, "Usage: Backfill [contacts.db | \"Host=localhost;Database=...;Username=...\"]");
    }

    private async Task<ExitCode> RunOnTemporaryFileAsync(CancellationToken stop)
    {
        var folder = Directory.CreateTempSubdirectory("backfill");
        try
        {
            return await RunOnAsync(Path.Combine(folder.FullName, "contacts.db"), stop);
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    private async Task<ExitCode> RunOnAsync(string target, CancellationToken stop)
    {
        try
        {
            await using var db = Databases.Open(target);
            await MadeUpContacts.CreateIfMissingAsync(db, contacts);
            output.WriteLine($"Filling in the email addresses after ID {await db.LastIdAsync()}");
            var exitCode = await RunJobAsync(db, stop);
            await PrintTotalsAsync(db);
            return exitCode;
        }
        catch (ArgumentException e)
        {
            return Fail(ExitCode.BadInput, $"Cannot use the database: {e.Message}");
        }
        catch (Exception e) when (e.CausalChain().Any(cause => cause is DbException))
        {
            return Fail(ExitCode.BadInput, $"Cannot use the database: {e.GetBaseException().Message}");
        }
    }

    private async Task<ExitCode> RunJobAsync(ContactsDb db, CancellationToken stop)
    {
        try
        {
            var report = await Job.RunAsync(db, ShowPause, stop);
            return report.Status == RunStatus.Completed ? ExitCode.Finished : Fail(ExitCode.Stopped, "Stopped. Run it again to go on.");
        }
        catch (TooManyFailuresException e)
        {
            return Fail(ExitCode.GaveUp, e.Message);
        }
    }

    private void ShowPause(Report soFar)
    {
        bool isPaused = soFar.Status == RunStatus.Paused;
        if (isPaused != _isPaused && soFar.Status is RunStatus.Paused or RunStatus.Running or RunStatus.Completed)
        {
            errors.WriteLine(isPaused ? "Waiting for the database." : "The database is back.");
            _isPaused = isPaused;
        }
    }

    // From the database, so that the totals include the runs before a restart.
    private async Task PrintTotalsAsync(ContactsDb db)
    {
        foreach (var (id, cause) in await db.Rejected.OrderBy(row => row.Id).Take(RejectionsShown).ToListAsync())
        {
            output.WriteLine($"  ID {id}: {cause.ReplaceLineEndings(" ")}");
        }

        output.WriteLine($"{await db.Contacts.CountAsync(row => row.Email != null)} migrated, {await db.Rejected.CountAsync()} rejected");
    }

    private ExitCode Fail(ExitCode exitCode, string message)
    {
        errors.WriteLine(message);
        return exitCode;
    }
}
