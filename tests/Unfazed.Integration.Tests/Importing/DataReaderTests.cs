using System.Data.Common;
using Microsoft.Data.Sqlite;

namespace Unfazed.Tests.Importing;

public class DataReaderTests
{
    [Fact]
    public async Task A_data_reader_loses_only_its_bad_rows()
    {
        await using var connection = new SqliteConnection("Data Source=:memory:");
        await connection.OpenAsync();
        await using var command = new SqliteCommand("VALUES (1, '9.50'), (2, NULL), (3, 'x'), (4, '20')", connection);

        // begin-snippet: read-data-reader
        await using DbDataReader reader = await command.ExecuteReaderAsync();

        Batch<Order> orders = await Failable
            .ReadAsync(reader.ReadAsync, () => new Order(reader.GetInt32(0), reader.GetDecimal(1)), OnError.Continue,
                item: () => reader.GetValue(0))
            .ToBatchAsync();
        // end-snippet

        Assert.Equal([new(1, 9.5m), new Order(4, 20)], orders.Values);
        Assert.Equal([2L, 3L], orders.Failures.Select(failure => (long)failure.Item));
    }
}
