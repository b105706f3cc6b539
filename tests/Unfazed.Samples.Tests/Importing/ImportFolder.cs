using System.Text;
using ImportOrders;
using Microsoft.Data.Sqlite;

namespace Unfazed.Samples.Tests;

/// <summary>A folder with a database, and the importer run on it within this process.</summary>
internal sealed class ImportFolder : IDisposable
{
    public const string Header = "Id,Customer,Date,Total\n";

    private readonly TempFolder _folder = new();

    public string Database => PathOf("orders.db");

    public string[] Orders => Query("SELECT id, customer, date, cents FROM orders ORDER BY file, line");

    public string[] Rejected => Query("SELECT line, text, cause FROM rejected ORDER BY file, line");

    public static string Rows(int firstId, int count, Func<int, string> total = null) =>
        string.Concat(Enumerable.Range(firstId, count).Select(id => $"{id},Acme,2026-03-02,{total?.Invoke(id) ?? "9.50"}\n"));

    public static Outcome Run(params string[] args)
    {
        using StringWriter output = new(), errors = new();
        var exitCode = new Command(output, errors).Run(args, default);
        return new((int)exitCode, Lines(output), Lines(errors));

        static string[] Lines(StringWriter writer) => writer.ToString().Split(Environment.NewLine, StringSplitOptions.RemoveEmptyEntries);
    }

    public string PathOf(string name) => Path.Combine(_folder.Path, name);

    public string Write(string text, Encoding encoding = null) => _folder.Write("orders.csv", text, encoding);

    public Outcome Import(string text, Encoding encoding = null) => Run(Write(text, encoding), Database);

    /// <summary>Each row of the answer, with a bar between its values.</summary>
    public string[] Query(string sql)
    {
        using var connection = OrderStore.Connect(Database);
        connection.Open();
        using var command = new SqliteCommand(sql, connection);
        using var reader = command.ExecuteReader();
        List<string> rows = [];
        while (reader.Read())
        {
            rows.Add(string.Join('|', Enumerable.Range(0, reader.FieldCount).Select(reader.GetValue)));
        }

        return [.. rows];
    }

    public void Dispose() => _folder.Dispose();

    public sealed record Outcome(int ExitCode, string[] Output, string[] Errors);
}
