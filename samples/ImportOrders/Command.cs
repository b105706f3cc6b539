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
        if (args.Length > 2 || args.Any(arg => arg is "" or ['-', ..]))
        {
            return Fail(ExitCode.BadInput, "Usage: ImportOrders [file.csv] [orders.db]");
        }

        string path = args.ElementAtOrDefault(0) ?? Path.Combine(AppContext.BaseDirectory, "orders.csv");
        string? database = args.ElementAtOrDefault(1);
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
            Print(output, $"Importing {text.Name} into {database ?? "a temporary database"}"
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

    private ExitCode RunImport(OrderFile file, OrderStore db, CancellationToken stop)
    {
        try
        {
            var report = Import.Run(file, db, ShowStatus, stop);
            return file.IsAtEnd ? ExitCode.Finished : Fail(ExitCode.Stopped, $"Stopped after {report.ResumeAt:N0} rows.");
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
