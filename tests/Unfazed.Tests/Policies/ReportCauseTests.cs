using System.Data.Common;
using System.Net;
using System.Net.Sockets;
using System.Runtime.CompilerServices;
using Microsoft.Data.Sqlite;

namespace Unfazed.Tests;

public class ReportCauseTests
{
    [Fact]
    public void Every_failure_is_counted_under_its_status_and_not_only_those_kept()
    {
        var report = Enumerable.Range(0, 5000).AsFailable(OnError.Continue).ForEach(id =>
        {
            if (id < 1500)
            {
                throw id < 15 ? Http(400, "400 (Bad Request)") : Http(503, "503 (Service Unavailable)");
            }
        });

        string text = report.ToString().ReplaceLineEndings("\n");
        Assert.Equal(
            """
            3500 succeeded, 1500 failed
              1485 x HttpRequestException, first at index 15: 503 (Service Unavailable)
              15 x HttpRequestException, first at index 0: 400 (Bad Request)
              500 of these are not kept in Failures
            """,
            text);
        Assert.Contains(text, File.ReadAllText(Path.Combine(Repository.Root, "docs", "guides", "observing.md")));
    }

    [Theory]
    [InlineData("Row 7 is bad.", "Row 1,024.5 is bad.")]
    [InlineData("Balance -5", "Balance 12")]
    [InlineData("The string 'x' is bad.", "The string 'O'Brien and co' is bad.")]
    [InlineData("It can't read \"a b\" here", "It can't read \"\" here")]
    [InlineData("No `a`, “b”, „c“ or «d»", "No `e`, “f”, „g“ or «h»")]
    [InlineData("No user abcdefab-cdef-4abc-8def-abcdefabcdef here", "No user 01234567-0123-4123-8123-012345678901 here")]
    [InlineData("Cannot open /data/a1.csv now", "Cannot open /data/other22.json now")]
    [InlineData("Never closed: 'one", "Never closed: 'two")]
    [InlineData("Error 5 in row 1", "Error 5 in row 2")]
    public void Messages_that_differ_only_in_quoted_text_and_numbers_are_one_cause(string first, string second) =>
        Assert.Equal([$"2 x IOException, first at index 0: {first}"], CausesOf(new IOException(first), new IOException(second)));

    [Theory]
    [InlineData("Row 7 is bad.", "Row 7 is missing.")]
    [InlineData("It can't read, so it won't", "It can't write, so it won't")]
    [InlineData("Column 'a' is missing in 'f'", "Column 'a' is too long in 'f'")]
    [InlineData("The call gave status 400", "The call gave status 503")]
    [InlineData("第7行太长", "第7行为空")]
    public void Other_messages_are_two_causes(string first, string second) => Assert.Equal(
        [$"1 x IOException, first at index 0: {first}", $"1 x IOException, first at index 1: {second}"],
        CausesOf(new IOException(first), new IOException(second)));

    [Fact]
    public void A_code_decides_whatever_the_message_and_is_shown_if_the_message_lacks_it()
    {
        Assert.Equal(
            ["2 x HttpRequestException, first at index 0: Ann (code 404)", "1 x HttpRequestException, first at index 1: Ann (code 503)"],
            CausesOf(Http(404, "Ann"), Http(503, "Ann"), Http(404, "Bob")));
        Assert.Equal(
            ["2 x StateException, first at index 1: a (code 40001)", "1 x StateException, first at index 0: a (code 23505)"],
            CausesOf(new StateException("a", "23505"), new StateException("a", "40001"), new StateException("b", "40001")));
        Assert.Equal(
            ["2 x ", "1 x "],
            CausesOf(Socket(SocketError.TimedOut, "a"), Socket(SocketError.TimedOut, "b"), Socket(SocketError.HostNotFound, "a"))
                .Select(line => line[..4]));

        static SocketException Socket(SocketError error, string message) => new((int)error, message);
    }

    [Fact]
    public void One_constant_message_does_not_join_other_types_codes_or_inner_exceptions() => Assert.Equal(
        [
            "2 x HttpRequestException, first at index 1: no", "1 x IOException, first at index 0: no",
            "1 x HttpRequestException, first at index 2: no (code 503)",
            "1 x HttpRequestException, first at index 4: no (IOException: disk)",
        ],
        CausesOf(
            new IOException("no"), new HttpRequestException("no"), Http(503, "no"), new HttpRequestException("no"),
            new HttpRequestException("no", new IOException("disk"))));

    [Fact]
    public void Errors_of_a_real_database_are_told_apart_inside_a_wrapper_with_one_message()
    {
        using var database = new SqliteConnection("Data Source=:memory:");
        database.Open();
        string[] commands = ["CREATE TABLE t (a NOT NULL)", "INSERT INTO t VALUES (NULL)", "DROP TABLE u", "INSERT INTO t VALUES (NULL)"];

        var report = commands.AsFailable(OnError.Continue).ForEach(sql =>
            OnError.Translate(e => new IOException("Not saved.", e)).Run(() => new SqliteCommand(sql, database).ExecuteNonQuery()));

        Assert.Equal(
            [
                "2 x IOException, first at index 1: Not saved. (SqliteException: SQLite Error 19: 'NOT NULL constraint failed: t.a'.)",
                "1 x IOException, first at index 2: Not saved. (SqliteException: SQLite Error 1: 'no such table: u'.)",
            ],
            CausesIn(report));
    }

    [Fact]
    public void A_flood_of_different_messages_hides_neither_a_later_code_nor_a_later_type()
    {
        Exception[] errors =
        [
            .. Enumerable.Range(0, 2000).Select(n => new HttpRequestException($"No user {Letters(n)}")),
            .. Enumerable.Repeat(Http(503, "503"), 30),
            .. Enumerable.Repeat(new IOException("disk"), 20),
        ];

        string[] lines = CausesOf(errors);

        Assert.Equal(
            [
                "1980 x HttpRequestException of various causes, first at index 20: No user ca",
                "30 x HttpRequestException, first at index 2000: 503",
                "20 x IOException, first at index 2030: disk",
                "1 x HttpRequestException, first at index 0: No user a",
            ],
            lines[..4]);
        Assert.Equal(["13 x other causes", "1050 of these are not kept in Failures"], lines[10..]);

        static string Letters(int n) => string.Concat($"{n}".Select(digit => (char)(digit - '0' + 'a')));
    }

    [Fact]
    public void Causes_beyond_the_hundredth_are_counted_together()
    {
        string[] lines = CausesOf([.. Enumerable.Range(100, 100).Select(n => Http(n, $"{n}")), Http(500, "500"), Http(500, "500")]);

        Assert.Equal(("1 x HttpRequestException, first at index 0: 100", "92 x other causes"), (lines[0], lines[10]));
    }

    [Fact]
    public async Task The_first_of_a_cause_is_the_lowest_index_whatever_the_order_of_failing()
    {
        var secondFailed = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);

        var report = await Enumerable.Range(0, 2).AsFailable(OnError.Continue, label: n => $"#{n}")
            .Unordered()
            .OnFailure(_ => secondFailed.TrySetResult())
            .ForEachAsync(FailAsync, maxConcurrency: 2, TestContext.Current.CancellationToken);

        Assert.Equal(["2 x IOException, first at index 0 (#0): Row 0"], CausesIn(report));

        async Task FailAsync(int n, CancellationToken token)
        {
            await (n == 0 ? secondFailed.Task : Task.CompletedTask);
            throw new IOException($"Row {n}");
        }
    }

    [Fact]
    public async Task Steps_events_and_tasks_are_counted_by_cause_and_are_completed()
    {
        Exception[] errors = [Http(400, "400"), Http(503, "503"), Http(503, "503")];
        Action[] steps = [.. errors.Select(error => (Action)(() => throw error))];
        Report[] reports =
        [
            OnError.Continue.RunAll(steps),
            OnError.Continue.Raise((Action)Delegate.Combine(steps)),
            await OnError.Continue.WhenAllAsync(errors.Select(Task.FromException), TestContext.Current.CancellationToken),
        ];

        Assert.All(reports, report =>
        {
            Assert.Equal(
                ["2 x HttpRequestException, first at index 1: 503", "1 x HttpRequestException, first at index 0: 400"], CausesIn(report));
            Assert.Equal((RunStatus.Completed, 0, TimeSpan.Zero), (report.Status, report.Pending, report.Elapsed));
        });
    }

    [Fact]
    public void A_cause_keeps_no_item_alive()
    {
        var (report, item) = FailLate();

        GC.Collect();

        Assert.False(item.IsAlive);
        Assert.Contains("1 x IOException, first at index 1000: late", CausesIn(report));

        [MethodImpl(MethodImplOptions.NoInlining)]
        static (Report, WeakReference) FailLate()
        {
            object late = new();
            var report = Enumerable.Repeat<object>("early", 1000).Append(late).AsFailable(OnError.Continue)
                .Bind(item => Result.Failure<int>(item is string ? new FormatException() : new IOException("late")))
                .ForEach(_ => { });
            return (report, new(late));
        }
    }

    [Fact]
    public void A_second_run_over_what_the_handler_collected_misses_nothing()
    {
        string[] files = [.. Enumerable.Range(0, 5000).Select(n => $"{n}.txt")];
        HashSet<string> locked = [.. files[..1500]], copied = [];
        var policy = OnError.Continue.For<IOException>();

        // begin-snippet: observing-run-again
        List<string> failed = [];
        Report first = files.AsFailable(policy, onFailure: (file, _) => failed.Add(file)).ForEach(Copy);
        Report second = failed.AsFailable(policy).ForEach(Copy);
        // end-snippet

        Assert.Equal((1500, 1000, 1500, 5000), (first.Failed, first.Failures.Count, second.Succeeded, copied.Count));

        void Copy(string file) => copied.Add(locked.Remove(file) ? throw new IOException("Locked.") : file);
    }

    private static HttpRequestException Http(int status, string message) => new(message, null, (HttpStatusCode)status);

    private static string[] CausesOf(params Exception[] errors) =>
        CausesIn(errors.AsFailable(OnError.Continue).Bind(Result.Failure<int>).ForEach(_ => { }));

    private static string[] CausesIn(Report report) => report.ToString().Split(Environment.NewLine + "  ")[1..];

    private sealed class StateException(string message, string state) : DbException(message)
    {
        public override string SqlState => state;
    }
}
