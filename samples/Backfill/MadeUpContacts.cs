using Microsoft.EntityFrameworkCore;

namespace Backfill;

/// <summary>Stands in for your table, and for the migration that adds the new column.</summary>
internal static class MadeUpContacts
{
    private const string Tables = """
        CREATE TABLE IF NOT EXISTS backfill_contacts (id BIGINT PRIMARY KEY, typed TEXT NOT NULL, email TEXT UNIQUE);
        CREATE TABLE IF NOT EXISTS backfill_rejected (id BIGINT PRIMARY KEY, cause TEXT NOT NULL);
        CREATE TABLE IF NOT EXISTS backfill_checkpoint (id INTEGER PRIMARY KEY, last_id BIGINT NOT NULL);
        """;

    /// <summary>The IDs have gaps. One row in 1,000 holds no address, and one in 10,000 repeats the address before it.</summary>
    public static async Task CreateIfMissingAsync(ContactsDb db, int count)
    {
        await using var transaction = await db.Database.BeginTransactionAsync();
        await db.Database.ExecuteSqlRawAsync(Tables);
        if (!await db.Checkpoints.AnyAsync())
        {
            await db.Database.ExecuteSqlAsync($"""
                WITH RECURSIVE numbers (n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM numbers WHERE n < {count})
                INSERT INTO backfill_contacts (id, typed)
                SELECT 3 * n, CASE
                    WHEN n % 1000 = 700 THEN 'ask at reception'
                    WHEN n % 10000 = 1234 THEN 'USER' || (n - 1) || '@EXAMPLE.COM'
                    ELSE 'Contact ' || n || ' <User' || n || '@Example.com>' END
                FROM numbers
                """);
            await db.Database.ExecuteSqlRawAsync("INSERT INTO backfill_checkpoint VALUES (1, 0); ANALYZE backfill_contacts");
        }

        await transaction.CommitAsync();
    }
}
