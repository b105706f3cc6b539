using System.Globalization;

namespace QueueWorker;

internal enum Trouble
{
    None,
    Slow,
    FailsOnce,
    Stuck,
    Poison,
}

/// <summary>Orders whose number says what goes wrong with them.</summary>
internal static class MadeUpOrders
{
    public static Trouble TroubleWith(int id) => (id % 250) switch
    {
        7 or 107 or 207 => Trouble.Slow,
        20 or 120 => Trouble.FailsOnce,
        33 => Trouble.Stuck,
        42 => Trouble.Poison,
        _ => Trouble.None,
    };

    public static string CustomerOf(int id) => $"c{id % 97}";

    public static IEnumerable<(string Id, string Body)> Messages(int count) =>
        from number in Enumerable.Range(0, count)
        let id = number.ToString(CultureInfo.InvariantCulture)
        select (id, TroubleWith(number) == Trouble.Poison ? "<order/>" : $$"""{"id": {{id}}, "customer": "{{CustomerOf(number)}}"}""");
}
