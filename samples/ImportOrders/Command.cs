using System.Globalization;
using Microsoft.Data.Sqlite;
using Unfazed;

namespace ImportOrders;

internal enum ExitCode
{
    Finished = 0,
    GaveUp = 1,
    BadInput = 2,
    Stopped = 130,
}

/// <summary>The command line: its arguments, what it prints, and how it exits.</summary>
internal sealed class Command(TextWriter output, TextWriter errors)
{
    private const int RejectionsShown = 10;
    private const int LongestLine = 300;

    private int _statusWidth;

    public ExitCode Run(string[] args, CancellationToken stop)
    {
        if (Arguments.Parse(args) is not var (given, database, cultureName))
        {
            return Fail(ExitCode.BadInput, Arguments.Usage);
        }

        var culture = cultureName is null ? null : Cells.FindCulture(cultureName);
        if (cultureName is not null && culture is null)
        {
            return Fail(ExitCode.BadInput, "--culture takes a language and a country with the Gregorian calendar, such as en-GB, "
                + $"and '{cultureName}' is not one that this system knows.");
        }

        string path = given ?? Path.Combine(AppContext.BaseDirectory, "orders.csv");
        if (!File.Exists(path))
        {
            return Fail(ExitCode.BadInput, $"No such file: {path}");
        }

        try
        {
            using var text = TextFile.Open(path);
            using var file = new OrderFile(text);
            using var connection = OrderStore.Connect(database);
            using var db = new OrderStore(connection, text.Name, text.Hash);
            file.Cells = new(ChooseCulture(culture, db));
            Print(output, $"Importing {text.Name} into {database ?? "a temporary database"}"
                + (db.Culture is { } name ? $", as {name}" : "")
                + (db.ResumeAt > 0 ? $", after the {db.ResumeAt:N0} rows already done" : ""));
            if (text.IsWindows1252)
            {
                Print(errors, $"{text.Name} is not UTF-8, so it is read as Windows-1252.");
            }

            var exitCode = RunImport(file, db, stop);
            PrintTotals(db);
            return exitCode;
        }
        catch (Exception e) when (e is InvalidDataException or IOException or UnauthorizedAccessException)
        {
            return Fail(ExitCode.BadInput, $"Cannot read {path}: {e.Message}");
        }
        catch (SqliteException e)
        {
            return Fail(ExitCode.BadInput, $"Cannot write to {database ?? "the temporary database"}: {e.Message}");
        }
    }

    // A restart goes on in the culture that it began in, so that no file is read half one way and half the other.
    private CultureInfo? ChooseCulture(CultureInfo? given, OrderStore db)
    {
        if (given is null)
        {
            return db.Culture is not { } earlier ? null
                : Cells.FindCulture(earlier) ?? throw new InvalidDataException($"It was begun as {earlier}, which this system lacks.");
        }

        if (given.Name != db.Culture)
        {
            if (db.Count() is not (0, 0))
            {
                Print(errors, $"The file was not read as {given.Name} before, so its rows are replaced.");
            }

            db.StartAgainIn(given.Name);
        }

        return given;
    }

    private ExitCode RunImport(OrderFile file, OrderStore db, CancellationToken stop)
    {
        try
        {
            var report = Import.Run(file, db, ShowStatus, stop);
            if (!file.IsAtEnd)
            {
                return Fail(ExitCode.Stopped, $"Stopped after {report.ResumeAt:N0} rows.");
            }

            // The budget lets a short file pass, and a restart knows nothing of the failures before it.
            return db.Count() is (Saved: 0, Rejected: > 0) ? Fail(ExitCode.GaveUp, "Every row was rejected.") : ExitCode.Finished;
        }
        catch (TooManyFailuresException e)
        {
            return Fail(ExitCode.GaveUp, e.Message);
        }
    }

    // From the database, so that the totals include the runs before a restart.
    private void PrintTotals(OrderStore db)
    {
        foreach (var (line, cause) in db.FirstRejections(RejectionsShown))
        {
            Print(output, $"  line {line}: {cause}");
        }

        var (saved, rejected) = db.Count();
        if (rejected > RejectionsShown)
        {
            Print(output, $"  and {rejected - RejectionsShown:N0} more in the table 'rejected'");
        }

        Print(output, $"{saved:N0} saved, {rejected:N0} rejected");
    }

    private ExitCode Fail(ExitCode exitCode, string message)
    {
        Print(errors, message);
        return exitCode;
    }

    private void Print(TextWriter writer, string line)
    {
        ShowStatus("");

        // A cause quotes the file, which can hold anything.
        writer.WriteLine(string.Concat(line.Take(LongestLine).Select(c => char.IsControl(c) ? ' ' : c)));
    }

    private void ShowStatus(string status)
    {
        if (errors == Console.Error && !Console.IsErrorRedirected)
        {
            errors.Write($"{status.PadRight(_statusWidth)}\r");
            _statusWidth = status.Length;
        }
    }
}
