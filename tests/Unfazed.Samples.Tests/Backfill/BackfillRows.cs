using System.Data.Common;

namespace Unfazed.Samples.Tests;

/// <summary>The backfill's tables, seen through plain SQL on a connection of their own.</summary>
internal sealed class BackfillRows(Func<DbConnection> connect)
{
    public long Checkpoint => Number("SELECT last_id FROM backfill_checkpoint");

    public long Migrated => Number("SELECT count(email) FROM backfill_contacts");

    public long Rejected => Number("SELECT count(*) FROM backfill_rejected");

    public static long IdOf(int row) => 3L * row;

    public void AssertNothingUndoneUpToCheckpoint() => Assert.Empty(Query("""
        SELECT id FROM backfill_contacts
        WHERE id <= (SELECT last_id FROM backfill_checkpoint) AND email IS NULL AND id NOT IN (SELECT id FROM backfill_rejected)
        """));

    /// <summary>Every good row has its own address, and every bad row is rejected, and no row is both.</summary>
    public void AssertComplete(int count) => Assert.Equal(
        Enumerable.Range(1, count).Select(n => $"{IdOf(n)}|{(n % 1000 == 700 || n % 10_000 == 1234 ? "|1" : $"user{n}@example.com|0")}"),
        Query("""
            SELECT id, email, (SELECT count(*) FROM backfill_rejected AS rejected WHERE rejected.id = contact.id)
            FROM backfill_contacts AS contact ORDER BY id
            """));

    public long Number(string sql) => long.Parse(Assert.Single(Query(sql)));

    public List<string> Query(string sql)
    {
        using var connection = connect();
        connection.Open();
        using var command = connection.CreateCommand();
        command.CommandText = sql;
        using var reader = command.ExecuteReader();
        List<string> rows = [];
        do
        {
            while (reader.Read())
            {
                rows.Add(string.Join('|', Enumerable.Range(0, reader.FieldCount).Select(reader.GetValue)));
            }
        }
        while (reader.NextResult());

        return rows;
    }
}
