using System.Diagnostics;
using static Unfazed.Samples.Tests.ImportFolder;

namespace Unfazed.Samples.Tests;

/// <summary>The importer as a process of its own, ended from outside. On a busy machine it may finish first, and then it gets a new folder.</summary>
public sealed class RestartTests
{
    private const int RowCount = 200_000;
    private const int MostFolders = 20;

    // Row n is on line n + 1. Some do not parse, some break the check, and some repeat the first ID.
    private static readonly string Text = Header + string.Concat(Enumerable.Range(1, RowCount).Select(n =>
        $"{(n % 4999 == 0 ? 1 : n)},Acme,2026-03-02,{(n % 997 == 0 ? "x" : n % 3001 == 0 ? "-1" : "9.50")}\n"));

    [Fact]
    public void After_twenty_kills_every_line_is_in_exactly_one_table()
    {
        var random = new Random(12);
        int kills = 0;
        for (int folders = 0; kills < 20; folders++)
        {
            Assert.InRange(folders, 0, MostFolders);
            using var folder = new ImportFolder();
            string path = folder.Write(Text);
            for (long line = 0; kills < 20; kills++)
            {
                using var process = Start(path, folder.Database);
                line = WaitForLine(line + random.Next(1, 15_000), process, folder);
                Thread.SpinWait(random.Next(100_000));
                process.Kill();
                process.WaitForExit();
                if (process.ExitCode == 0)
                {
                    break;
                }

                Assert.Equal("", process.StandardError.ReadToEnd());
            }

            AssertRestartCompletes(path, folder);
        }
    }

    [Theory]
    [InlineData("INT")]
    [InlineData("TERM")]
    public void A_signal_saves_what_was_read_and_the_next_run_goes_on_from_there(string signal)
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "The signal is sent with Linux's tools.");
        for (int folders = 0; folders < MostFolders; folders++)
        {
            using var folder = new ImportFolder();
            string path = folder.Write(Text);
            using var process = Start(path, folder.Database);
            WaitForLine(1000, process, folder);
            using var sender = Process.Start("sh", ["-c", $"kill -{signal} {process.Id}"]);
            sender.WaitForExit();
            process.WaitForExit();
            long done = long.Parse(folder.Query("SELECT resume_at FROM files")[0]);
            if (done == RowCount)
            {
                continue;
            }

            Assert.Equal((130, $"Stopped after {done:N0} rows.\n"), (process.ExitCode, process.StandardError.ReadToEnd()));
            Assert.Equal(done, folder.Orders.Length + folder.Rejected.Length);
            Assert.EndsWith($"after the {done:N0} rows already done", AssertRestartCompletes(path, folder).Output[0]);
            return;
        }

        Assert.Fail("The signal never stopped the import.");
    }

    private static Process Start(string path, string database)
    {
        string[] command = ["dotnet", Path.Combine(AppContext.BaseDirectory, "ImportOrders.dll"), path, database];

        // A shell makes its background jobs ignore Ctrl+C, and their children inherit that.
        command = OperatingSystem.IsLinux() ? ["env", "--default-signal=INT", .. command] : command;
        var process = Process.Start(new ProcessStartInfo(command[0], command[1..]) { RedirectStandardOutput = true, RedirectStandardError = true });

        // By its first line it has opened the database, so it is the importer that recovers from the last kill.
        Assert.StartsWith("Importing", process.StandardOutput.ReadLine() ?? process.StandardError.ReadToEnd());
        return process;
    }

    private static long WaitForLine(long line, Process process, ImportFolder folder)
    {
        long saved;
        do
        {
            saved = long.Parse(folder.Query("SELECT ifnull(max(line), 0) FROM orders WHERE file = 1")[0]);
        }
        while (saved < line && !process.WaitForExit(2));

        return saved;
    }

    private static Outcome AssertRestartCompletes(string path, ImportFolder folder)
    {
        var outcome = Run(path, folder.Database);

        Assert.Equal(0, outcome.ExitCode);
        Assert.Equal(
            Enumerable.Range(1, RowCount).Select(n => $"{n + 1}|{(n % 4999 == 0 || n % 997 == 0 || n % 3001 == 0 ? "rejected" : "saved")}"),
            folder.Query("SELECT line, 'saved' FROM orders UNION ALL SELECT line, 'rejected' FROM rejected ORDER BY line"));
        return outcome;
    }
}
