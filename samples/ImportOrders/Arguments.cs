namespace ImportOrders;

internal sealed record Arguments(string? File, string? Database, string? Culture)
{
    public const string Usage = "Usage: ImportOrders [file.csv] [orders.db] [--culture en-GB]";

    private const string CultureOption = "--culture";

    /// <summary>Null if they do not fit the usage.</summary>
    public static Arguments? Parse(string[] args)
    {
        List<string> rest = [.. args.SelectMany(arg => arg.Split('=', 2) is [CultureOption, _] pair ? pair : [arg])];
        string? culture = null;
        if (rest.IndexOf(CultureOption) is >= 0 and var option && option + 1 < rest.Count)
        {
            culture = rest[option + 1];
            rest.RemoveRange(option, 2);
        }

        return rest.Count > 2 || rest.Any(arg => arg is "" or ['-', ..])
            ? null
            : new(rest.ElementAtOrDefault(0), rest.ElementAtOrDefault(1), culture);
    }
}
