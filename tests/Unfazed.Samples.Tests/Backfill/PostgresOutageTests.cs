using System.Collections.Concurrent;
using System.Net.Sockets;
using Backfill;
using Microsoft.EntityFrameworkCore;
using Npgsql;

namespace Unfazed.Samples.Tests;

/// <summary><c>IsOutage</c> against what Npgsql, and EF Core over it, throw when a real server is in trouble.</summary>
[Collection(PostgresDatabase.Collection)]
public sealed class PostgresOutageTests(ITestOutputHelper output) : IAsyncLifetime
{
    private const string NoServer = PostgresDatabase.NoServer;
    private const string LockTable = "LOCK TABLE backfill_contacts";

    private PostgresDatabase _database;

    public static bool HasServer => PostgresDatabase.HasServer;

    public async ValueTask InitializeAsync() => _database = await PostgresDatabase.CreateAsync(contacts: 10);

    public ValueTask DisposeAsync()
    {
        _database.Dispose();
        return default;
    }

    [Fact(Skip = NoServer, SkipUnless = nameof(HasServer))]
    public async Task A_stopped_server_is_an_outage()
    {
        _database.Stop();

        AssertOutage(true, await FailAsync(), "ConnectionRefused");
    }

    [Theory(Skip = NoServer, SkipUnless = nameof(HasServer))]
    [InlineData("fast", "57P01")]
    [InlineData("immediate", nameof(EndOfStreamException))]
    public async Task A_server_that_stops_during_the_call_is_an_outage(string mode, string cause)
    {
        _database.Lock(LockTable);
        var failures = FailAsync();
        await Eventually.HoldsAsync(() => _database.WaitingForLock == DatabaseCalls.All.Count);
        _database.Stop(mode);

        AssertOutage(true, await failures, cause, "ConnectionReset");
    }

    [Theory(Skip = NoServer, SkipUnless = nameof(HasServer))]
    [InlineData("fast", "57P01")]
    [InlineData("immediate", nameof(EndOfStreamException))]
    public async Task A_pooled_connection_from_before_a_restart_is_an_outage(string mode, string cause)
    {
        // A pool each, since the first failure empties its pool.
        ConcurrentBag<ContactsDb> contexts = [.. DatabaseCalls.All.Select((_, pool) => Open($"Application Name={pool}"))];
        foreach (var db in contexts)
        {
            await db.LastIdAsync();
        }

        _database.Stop(mode);
        _database.Start();

        AssertOutage(true, await DatabaseCalls.FailAsync(TakeContext), cause, "ConnectionReset", "Shutdown");

        ContactsDb TakeContext() => contexts.TryTake(out var db) ? db : throw new InvalidOperationException();
    }

    [Fact(Skip = NoServer, SkipUnless = nameof(HasServer))]
    public async Task A_server_that_refuses_clients_while_it_stops_is_an_outage()
    {
        await using var lastClient = new NpgsqlConnection($"{_database.ConnectionString};Pooling=false");
        await lastClient.OpenAsync();
        _database.BeginStopping();
        await Eventually.HoldsAsync(() => Record.Exception(() => _database.Rows.Checkpoint) is not null);

        AssertOutage(true, await FailAsync(), "57P03");
        await lastClient.CloseAsync();
    }

    [Fact(Skip = NoServer, SkipUnless = nameof(HasServer))]
    public async Task Too_many_connections_are_an_outage()
    {
        string password = new NpgsqlConnectionStringBuilder(_database.ConnectionString).Password;
        _database.Rows.Query($"CREATE ROLE {_database.Name} LOGIN PASSWORD '{password}' CONNECTION LIMIT 0");

        AssertOutage(true, await FailAsync($"Username={_database.Name}"), "53300");
    }

    [Theory(Skip = NoServer, SkipUnless = nameof(HasServer))]
    [InlineData("Options=-c lock_timeout=50", true, "55P03")]
    [InlineData("Command Timeout=1", true, nameof(TimeoutException))]
    [InlineData("Options=-c statement_timeout=500", false, "57014")]
    public async Task Whether_a_locked_table_is_an_outage_depends_on_who_gives_up(string setting, bool isOutage, string cause)
    {
        _database.Lock(LockTable);

        AssertOutage(isOutage, await FailAsync(setting), cause);
    }

    [Fact(Skip = NoServer, SkipUnless = nameof(HasServer))]
    public async Task A_server_that_is_read_only_as_after_a_failover_is_no_outage()
    {
        var failures = await DatabaseCalls.FailAsync(() => Open("Options=-c default_transaction_read_only=on"), DatabaseCalls.Writes);

        AssertOutage(false, failures, "25006");
    }

    [Theory(Skip = NoServer, SkipUnless = nameof(HasServer))]
    [InlineData("Password=wrong", "28P01")]
    [InlineData("Database=missing", "3D000")]
    public async Task A_wrong_setting_is_no_outage(string setting, string cause) => AssertOutage(false, await FailAsync(setting), cause);

    [Fact(Skip = NoServer, SkipUnless = nameof(HasServer))]
    public async Task A_broken_constraint_is_no_outage()
    {
        _database.Rows.Query("ALTER TABLE backfill_contacts ADD CHECK (id < 0) NOT VALID");

        AssertOutage(false, await DatabaseCalls.FailAsync(() => Open(), DatabaseCalls.Writes), "23514");
    }

    [Fact(Skip = NoServer, SkipUnless = nameof(HasServer))]
    public async Task An_outage_that_outlasts_the_retries_of_EF_Core_is_still_one()
    {
        var options = new DbContextOptionsBuilder().UseNpgsql(_database.ConnectionString, npgsql => npgsql.EnableRetryOnFailure(1)).Options;
        _database.Stop();

        AssertOutage(true, await DatabaseCalls.FailAsync(() => new(options)), "ConnectionRefused");
    }

    private ContactsDb Open(string setting = "") => Databases.Open($"{_database.ConnectionString};{setting}");

    private Task<Exception[]> FailAsync(string setting = "") => DatabaseCalls.FailAsync(() => Open(setting));

    private void AssertOutage(bool expected, Exception[] failures, params string[] causes) => Assert.All(failures, failure =>
    {
        string[] chain = [.. failure.CausalChain().Select(cause => cause switch
        {
            PostgresException postgres => postgres.SqlState,
            SocketException socket => socket.SocketErrorCode.ToString(),
            _ => cause.GetType().Name,
        })];
        output.WriteLine(string.Join(" > ", chain));
        Assert.Contains(chain[^1], causes);
        Assert.Equal(expected, failure.IsOutage());
    });
}
