using Microsoft.Data.Sqlite;

namespace Unfazed.Integration.Tests;

/// <summary><c>IsOutage</c> on what Microsoft.Data.Sqlite throws. It calls nothing transient, so a lock needs a predicate.</summary>
public sealed class SqliteOutageTests : IDisposable
{
    private const int Busy = 5, Locked = 6;

    private readonly TempFolder _folder = new();
    private readonly SqliteConnection _db;
    private readonly SqliteConnection _other;

    public SqliteOutageTests()
    {
        (_db, _other) = (Open("contacts.db"), Open("contacts.db"));
        Execute(_db, "CREATE TABLE contacts (id INTEGER PRIMARY KEY); INSERT INTO contacts VALUES (0); PRAGMA max_page_count = 10");
    }

    public void Dispose()
    {
        _db.Dispose();
        _other.Dispose();
        _folder.Dispose();
    }

    [Theory]
    [InlineData("INSERT INTO contacts VALUES (0)", 19)]
    [InlineData("INSERT INTO contacts VALUES ('text')", 20)]
    [InlineData("INSERT INTO missing VALUES (1)", 1)]
    [InlineData("PRAGMA query_only = 1; INSERT INTO contacts VALUES (1)", 8)]
    [InlineData("CREATE TABLE more AS SELECT zeroblob(1000000)", 13)]
    public void A_bad_row_a_bad_statement_and_a_full_disk_are_no_outage(string sql, int code) =>
        AssertNoOutage(code, () => Execute(_db, sql));

    [Fact]
    public void A_file_that_cannot_be_opened_is_no_outage() => AssertNoOutage(14, () => Open("missing/contacts.db"));

    [Fact]
    public void A_database_that_another_connection_has_locked_is_not_recognized()
    {
        Execute(_other, "BEGIN EXCLUSIVE");

        AssertNoOutage(Busy, () => Execute(_db, "INSERT INTO contacts VALUES (1)"));
    }

    [Fact]
    public void A_predicate_waits_the_lock_out()
    {
        Execute(_other, "BEGIN EXCLUSIVE");
        int calls = 0;

        var report = Enumerable.Range(1, 3)
            .AsFailable(OnError.Continue.For<SqliteException>())
            .PauseOnOutage(when: e => e is SqliteException { SqliteErrorCode: Busy or Locked })
            .ForEach(id =>
            {
                if (++calls == 2)
                {
                    Execute(_other, "COMMIT");
                }

                Execute(_db, $"INSERT INTO contacts VALUES ({id})");
            });

        Assert.Equal((3, 0, 4), (report.Succeeded, report.Failed, calls));
        Assert.Equal("0,1,2,3", Execute(_other, "SELECT group_concat(id) FROM contacts"));
    }

    private static void AssertNoOutage(int code, Action call)
    {
        var thrown = Assert.Throws<SqliteException>(call);

        Assert.Equal((code, false), (thrown.SqliteErrorCode, thrown.IsOutage()));
    }

    private static object Execute(SqliteConnection db, string sql)
    {
        using var command = db.CreateCommand();
        command.CommandText = sql;
        return command.ExecuteScalar();
    }

    // The driver itself waits for a lock until its timeout, and a second is the least that it takes.
    private SqliteConnection Open(string name)
    {
        var db = new SqliteConnection($"Data Source={Path.Combine(_folder.Path, name)};Pooling=False;Default Timeout=1");
        db.Open();
        return db;
    }
}
