using System.Diagnostics;
using Backfill;
using Npgsql;

namespace Unfazed.Samples.Tests;

/// <summary>A new database on the server that <c>bash .ci/run postgres</c> starts. Tests stop that server, so they take turns.</summary>
internal sealed class PostgresDatabase : IDisposable
{
    public const string Collection = "PostgreSQL";
    public const string NoServer = "Needs a PostgreSQL that it may stop. Run: bash .ci/run postgres";

    private static readonly string Server = Environment.GetEnvironmentVariable("UNFAZED_TEST_POSTGRES");
    private static readonly string PgCtl = Environment.GetEnvironmentVariable("UNFAZED_TEST_PG_CTL");

    private bool _isStopped;
    private bool _holdsLock;

    private PostgresDatabase() => Rows = new(() => new NpgsqlConnection($"{ConnectionString};Pooling=false"));

    public static bool HasServer => !string.IsNullOrEmpty(Server) && !string.IsNullOrEmpty(PgCtl);

    public string Name { get; } = $"test_{Guid.NewGuid():N}";

    public string ConnectionString => $"{Server};Database={Name}";

    public BackfillRows Rows { get; }

    public long WaitingForLock =>
        Rows.Number($"SELECT count(*) FROM pg_stat_activity WHERE datname = '{Name}' AND wait_event_type = 'Lock'");

    public static async Task<PostgresDatabase> CreateAsync(int contacts)
    {
        var database = new PostgresDatabase();
        new BackfillRows(() => new NpgsqlConnection($"{Server};Database=postgres;Pooling=false")).Query($"CREATE DATABASE {database.Name}");
        await using var db = Databases.Open($"{database.ConnectionString};Pooling=false");
        await MadeUpContacts.CreateIfMissingAsync(db, contacts);
        return database;
    }

    /// <summary>Keeps the statement's locks until <see cref="Unlock"/>, also across a restart.</summary>
    public void Lock(string sql)
    {
        Rows.Query($"BEGIN; {sql}; PREPARE TRANSACTION '{Name}'");
        _holdsLock = true;
    }

    public void Unlock()
    {
        Rows.Query($"ROLLBACK PREPARED '{Name}'");
        _holdsLock = false;
    }

    /// <param name="mode">"fast" says goodbye to each client, and "immediate" is a crash.</param>
    public void Stop(string mode = "fast")
    {
        Control("stop", "-m", mode);
        _isStopped = true;
    }

    /// <summary>The server refuses new connections from now on, and stops when the last one is closed.</summary>
    public void BeginStopping()
    {
        Control("stop", "-m", "smart", "--no-wait");
        _isStopped = true;
    }

    public void Start()
    {
        // Unlike "start", this also waits for a stop that has only begun.
        Control("restart", "-m", "fast");
        _isStopped = false;
    }

    public void Dispose()
    {
        NpgsqlConnection.ClearAllPools();
        if (_isStopped)
        {
            Start();
        }

        if (_holdsLock)
        {
            Unlock();
        }
    }

    private static void Control(params string[] arguments)
    {
        using var process = Process.Start(new ProcessStartInfo(PgCtl, arguments) { RedirectStandardError = true });
        string errors = process.StandardError.ReadToEnd();
        process.WaitForExit();
        Assert.True(process.ExitCode == 0, errors);
    }
}
