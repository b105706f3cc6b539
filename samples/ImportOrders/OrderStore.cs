using Microsoft.Data.Sqlite;
using Unfazed;

namespace ImportOrders;

/// <summary>What one file has put in the database. A file is known by its hash, so a different one starts from its first row.</summary>
internal sealed class OrderStore : IDisposable
{
    private const string Schema = """
        PRAGMA journal_mode = WAL;
        PRAGMA synchronous = NORMAL;
        CREATE TABLE IF NOT EXISTS files (
            id INTEGER PRIMARY KEY, name TEXT NOT NULL, hash TEXT NOT NULL UNIQUE, resume_at INTEGER NOT NULL DEFAULT 0);
        CREATE TABLE IF NOT EXISTS orders (
            id INTEGER PRIMARY KEY, customer TEXT NOT NULL, date TEXT NOT NULL, cents INTEGER NOT NULL CHECK (cents >= 0),
            file INTEGER NOT NULL, line INTEGER NOT NULL, UNIQUE (file, line));
        CREATE TABLE IF NOT EXISTS rejected (
            file INTEGER NOT NULL, line INTEGER NOT NULL, text TEXT NOT NULL, cause TEXT NOT NULL, PRIMARY KEY (file, line));
        CREATE TABLE IF NOT EXISTS cultures (file INTEGER PRIMARY KEY, name TEXT NOT NULL);
        """;

    private const string StartAgain = """
        DELETE FROM orders WHERE file = $1;
        DELETE FROM rejected WHERE file = $1;
        UPDATE files SET resume_at = 0 WHERE id = $1;
        INSERT OR REPLACE INTO cultures (file, name) VALUES ($1, $2);
        """;

    // begin-snippet: import-idempotent
    private const string InsertOrder = """
        INSERT INTO orders (file, line, id, customer, date, cents) VALUES ($1, $2, $3, $4, $5, $6)
        ON CONFLICT (file, line) DO NOTHING
        """;

    private const string InsertRejected = """
        INSERT INTO rejected (file, line, text, cause) VALUES ($1, $2, $3, $4)
        ON CONFLICT (file, line) DO NOTHING
        """;
    // end-snippet

    private readonly SqliteConnection _connection;
    private readonly Dictionary<string, SqliteCommand> _prepared = [];
    private readonly long _file;

    public OrderStore(SqliteConnection connection, string fileName, string fileHash)
    {
        _connection = connection;
        _connection.Open();
        Command(Schema).ExecuteNonQuery();
        Command("INSERT INTO files (name, hash) VALUES ($1, $2) ON CONFLICT (hash) DO NOTHING", fileName, fileHash).ExecuteNonQuery();
        _file = Number("SELECT id FROM files WHERE hash = $1", fileHash);
    }

    public long ResumeAt
    {
        get => Number("SELECT resume_at FROM files WHERE id = $1", _file);
        set => Command("UPDATE files SET resume_at = $2 WHERE id = $1", _file, value).ExecuteNonQuery();
    }

    /// <summary>The name of the culture that the file's rows are read in, if one was ever given.</summary>
    public string? Culture => (string?)Command("SELECT name FROM cultures WHERE file = $1", _file).ExecuteScalar();

    /// <summary>With no path, SQLite makes a temporary database and deletes it on closing.</summary>
    public static SqliteConnection Connect(string? path) =>
        new(new SqliteConnectionStringBuilder { DataSource = path ?? "", Pooling = false }.ConnectionString);

    /// <summary>Whether a row is at fault, and not the database, as it is when locked or full.</summary>
    public static bool BreaksConstraint(SqliteException exception) => exception.SqliteErrorCode == SQLitePCL.raw.SQLITE_CONSTRAINT;

    // begin-snippet: import-writes
    public void Save(IReadOnlyList<Order> orders)
    {
        using var transaction = _connection.BeginTransaction();
        foreach (var order in orders)
        {
            var insert = Command(InsertOrder, _file, order.Line, order.Id, order.Customer, order.Date, order.Cents);
            insert.Transaction = transaction;
            insert.ExecuteNonQuery();
        }

        transaction.Commit();
    }

    public void Reject(Failure failure) => Reject((Row)failure.Item!, failure.Exception);

    public void Reject(Row row, Exception cause) => Command(InsertRejected, _file, row.Line, row.Text, cause.Message).ExecuteNonQuery();
    // end-snippet

    /// <summary>Forgets what the file has put here, since another culture can give any of its rows another meaning.</summary>
    public void StartAgainIn(string culture)
    {
        using var transaction = _connection.BeginTransaction();
        var forget = Command(StartAgain, _file, culture);
        forget.Transaction = transaction;
        forget.ExecuteNonQuery();
        transaction.Commit();
    }

    public (long Saved, long Rejected) Count() =>
        (Number("SELECT count(*) FROM orders WHERE file = $1", _file), Number("SELECT count(*) FROM rejected WHERE file = $1", _file));

    public IEnumerable<(long Line, string Cause)> FirstRejections(int count)
    {
        using var reader = Command("SELECT line, cause FROM rejected WHERE file = $1 ORDER BY line LIMIT $2", _file, count).ExecuteReader();
        while (reader.Read())
        {
            yield return (reader.GetInt64(0), reader.GetString(1));
        }
    }

    public void Dispose()
    {
        foreach (var command in _prepared.Values)
        {
            command.Dispose();
        }
    }

    private long Number(string sql, object value) => (long)Command(sql, value).ExecuteScalar()!;

    /// <summary>The statement, prepared once, with the values as its parameters $1, $2 and so on.</summary>
    private SqliteCommand Command(string sql, params ReadOnlySpan<object> values)
    {
        if (!_prepared.TryGetValue(sql, out var command))
        {
            command = _prepared[sql] = new(sql, _connection);
            command.Parameters.AddRange(Enumerable.Range(1, values.Length).Select(n => new SqliteParameter { ParameterName = $"${n}" }));
        }

        for (int i = 0; i < values.Length; i++)
        {
            command.Parameters[i].Value = values[i];
        }

        return command;
    }
}
