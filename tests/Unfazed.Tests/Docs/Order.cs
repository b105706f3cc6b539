namespace Unfazed.Tests.Docs;

internal sealed record Order(int Id, decimal Total)
{
    public static Order Parse(string line) =>
        line.Split(',') is [var id, var total]
            ? new(int.Parse(id), decimal.Parse(total)) : throw new FormatException("Expected two fields.");
}
