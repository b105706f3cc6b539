using Microsoft.Data.Sqlite;
using Microsoft.EntityFrameworkCore;
using Npgsql;
using Unfazed;

namespace Backfill;

/// <summary>All that differs between PostgreSQL and SQLite.</summary>
internal static class Databases
{
    private const int SqliteBusy = 5;
    private const int SqliteConstraint = 19;

    /// <summary>Takes a connection string for PostgreSQL, or the path of a SQLite file.</summary>
    public static ContactsDb Open(string target) => new(target.Contains('=') && !Path.IsPathRooted(target)
        ? new DbContextOptionsBuilder().UseNpgsql(target).Options
        : new DbContextOptionsBuilder().UseSqlite(SqliteFile(target)).Options);

    // begin-snippet: backfill-causes
    public static bool IsRowsFault(DbUpdateException e) => e is DbUpdateConcurrencyException
        || e.InnerException is PostgresException { SqlState: ['2', '2' or '3', ..] }   // bad data, or a constraint
        || e.InnerException is SqliteException { SqliteErrorCode: SqliteConstraint };

    public static bool IsDown(Exception e) => e.IsOutage() || e.GetBaseException() is SqliteException { SqliteErrorCode: SqliteBusy };
    // end-snippet

    // A locked file fails after a second, and not after 30, so that the run can say that it waits, and hear Ctrl+C.
    // With no pool, the file is closed when the run ends.
    private static string SqliteFile(string path) =>
        new SqliteConnectionStringBuilder { DataSource = path, DefaultTimeout = 1, Pooling = false }.ToString();
}
