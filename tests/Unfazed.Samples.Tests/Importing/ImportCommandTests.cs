using static Unfazed.Samples.Tests.ImportFolder;

namespace Unfazed.Samples.Tests;

public sealed class ImportCommandTests : IDisposable
{
    private readonly ImportFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void With_no_arguments_it_prints_what_the_guide_shows()
    {
        var (exitCode, output, errors) = Run();

        Assert.Equal((0, "117 saved, 3 rejected"), (exitCode, output[^1]));
        Assert.Empty(errors);
        string guide = File.ReadAllText(Path.Combine(Repository.Root, "docs", "guides", "import.md"));
        Assert.Contains($"```text\n{string.Join('\n', output)}\n```", guide);
    }

    [Fact]
    public void A_row_that_breaks_a_constraint_costs_only_itself()
    {
        var outcome = _folder.Import(Header + Rows(1, 700) + "7,Again,2026-03-02,1\n" + Rows(701, 500, id => id == 1200 ? "-1" : "1"));

        Assert.Equal(0, outcome.ExitCode);
        Assert.Equal(Enumerable.Range(1, 1199).Select(id => $"{id}|Acme"), _folder.Query("SELECT id, customer FROM orders ORDER BY id"));
        Assert.Equal(
            [
                "702|7,Again,2026-03-02,1|SQLite Error 19: 'UNIQUE constraint failed: orders.id'.",
                "1202|1200,Acme,2026-03-02,-1|SQLite Error 19: 'CHECK constraint failed: cents >= 0'.",
            ],
            _folder.Rejected);
    }

    [Fact]
    public void Fifty_bad_rows_in_every_thousand_are_allowed()
    {
        var (exitCode, output, _) = _folder.Import(Header + Rows(1, 3000, id => id % 20 == 0 ? "x" : "1"));

        Assert.Equal(0, exitCode);
        Assert.Equal(["  and 140 more in the table 'rejected'", $"{2850:N0} saved, 150 rejected"], output[^2..]);
    }

    [Fact]
    public void One_more_gives_up_however_many_good_rows_came_before()
    {
        var (exitCode, _, errors) = _folder.Import(Header + Rows(1, 6000, id => id > 5000 && id % 10 == 0 ? "x" : "1"));

        Assert.Equal(
            (1, "The run stopped when 51 of the items from index 5009 to 5509 had failed: MaxFailures is 50 within 1000."),
            (exitCode, Assert.Single(errors)));
        Assert.Equal(51, _folder.Rejected.Length);
    }

    [Fact]
    public void A_few_bad_rows_just_after_the_checkpoint_do_not_stop_a_restart()
    {
        string text = Header + Rows(1, 1000, id => id is > 500 and <= 506 ? "x" : "1");
        _folder.Import(text);
        _folder.Query("DELETE FROM orders WHERE id > 500");
        _folder.Query("UPDATE files SET resume_at = 500");

        var (exitCode, output, _) = _folder.Import(text);

        Assert.Equal((0, "994 saved, 6 rejected"), (exitCode, output[^1]));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(99)]
    [InlineData(150)]
    public void A_file_whose_every_row_is_rejected_never_exits_with_0(int rows)
    {
        Outcome[] runs = [.. Enumerable.Range(0, 3).Select(_ => _folder.Import(Header + Rows(1, rows, _ => "x")))];

        Assert.Equal([1, 1, 1], runs.Select(run => run.ExitCode));
        Assert.Equal(("Every row was rejected.", $"0 saved, {rows} rejected"), (Assert.Single(runs[^1].Errors), runs[^1].Output[^1]));
    }

    [Fact]
    public void A_file_with_no_rows_exits_with_0() => Assert.Equal(0, _folder.Import(Header).ExitCode);

    [Fact]
    public void Rows_that_run_again_after_a_lost_checkpoint_change_nothing()
    {
        string text = Header + Rows(1, 600, id => id switch { 5 => "x", 550 => "-1", _ => "1" }) + Rows(9, 1);
        _folder.Import(text);
        string[] before = [.. _folder.Orders, .. _folder.Rejected];
        _folder.Query("UPDATE files SET resume_at = 0");

        Assert.Equal("598 saved, 3 rejected", _folder.Import(text).Output[^1]);
        Assert.Equal(before, _folder.Orders.Concat(_folder.Rejected));
    }

    [Fact]
    public void The_same_file_goes_on_from_its_checkpoint()
    {
        _folder.Import(Header + Rows(1, 10));
        _folder.Query("DELETE FROM orders");
        _folder.Query("UPDATE files SET resume_at = 7");

        Assert.EndsWith("after the 7 rows already done", _folder.Import(Header + Rows(1, 10)).Output[0]);
        Assert.Equal(["8", "9", "10"], _folder.Query("SELECT id FROM orders ORDER BY id"));
    }

    [Fact]
    public void A_different_file_of_the_same_name_and_size_starts_from_its_first_row()
    {
        _folder.Import(Header + Rows(10, 10));

        var outcome = _folder.Import(Header + Rows(19, 10));

        Assert.Equal("9 saved, 1 rejected", outcome.Output[^1]);
        Assert.Equal(Enumerable.Range(10, 19).Select(id => $"{id}"), _folder.Query("SELECT id FROM orders ORDER BY id"));
    }

    [Fact]
    public void A_failing_database_rejects_no_row_and_the_next_run_saves_them_all()
    {
        _folder.Import(Header);
        _folder.Query("CREATE TRIGGER outage BEFORE INSERT ON orders WHEN new.id = 700 BEGIN SELECT json('broken'); END");

        var (exitCode, _, errors) = _folder.Import(Header + Rows(1, 1200));

        Assert.Equal(2, exitCode);
        Assert.StartsWith($"Cannot write to {_folder.Database}: ", Assert.Single(errors));
        Assert.Equal(["500"], _folder.Query("SELECT max(resume_at) FROM files"));
        _folder.Query("DROP TRIGGER outage");
        Assert.Equal($"{1200:N0} saved, 0 rejected", _folder.Import(Header + Rows(1, 1200)).Output[^1]);
    }

    [Theory]
    [InlineData("", "It is empty.")]
    [InlineData("Id,Date,Total\n1,2026-03-02,1\n", "It has no column 'Customer'. The header must name Id, Customer, Date, Total.")]
    [InlineData("1,Acme,2026-03-02,1\n", "It has no column 'Id'. The header must name Id, Customer, Date, Total.")]
    [InlineData("Id,Customer,Date,Total,total\n", "It has more than one column 'Total'.")]
    public void A_file_without_the_columns_is_one_line_and_exit_code_2(string text, string cause)
    {
        AssertRefused($"Cannot read {_folder.PathOf("orders.csv")}: {cause}", _folder.Import(text));
        Assert.False(File.Exists(_folder.Database));
    }

    [Fact]
    public void A_missing_file_is_one_line_and_exit_code_2() =>
        AssertRefused($"No such file: {_folder.PathOf("gone.csv")}", Run(_folder.PathOf("gone.csv")));

    [Fact]
    public void A_database_that_is_another_kind_of_file_is_left_alone()
    {
        string path = _folder.Write(Header + Rows(1, 10));

        AssertRefused($"Cannot write to {path}: SQLite Error 26: 'file is not a database'.", Run(path, path));
        Assert.Equal(Header + Rows(1, 10), File.ReadAllText(path));
    }

    [Theory]
    [InlineData("--help")]
    [InlineData("a b c")]
    [InlineData("a --culture")]
    [InlineData("--culture en-GB --culture en-US")]
    public void Other_arguments_get_the_usage(string args) =>
        AssertRefused("Usage: ImportOrders [file.csv] [orders.db] [--culture en-GB]", Run(args.Split(' ')));

    private static void AssertRefused(string line, Outcome outcome)
    {
        Assert.Equal((2, line), (outcome.ExitCode, Assert.Single(outcome.Errors)));
        Assert.Empty(outcome.Output);
    }
}
