using SyncContacts;
using static System.FormattableString;

namespace Unfazed.Benchmarks;

/// <summary>Draws the guide's chart from a server's records: the requests served in each second, and each call that was not.</summary>
internal static class RateChart
{
    private const int Left = 50, Right = 690, Top = 50, Bottom = 230;
    private const string Blue = "#1f6feb", Red = "#cf222e", Grey = "#57606a";

    public static string Draw(Arrival[] arrivals, Conditions conditions)
    {
        // The server's limit goes by the seconds of the clock, so the bars do too.
        var origin = DateTimeOffset.FromUnixTimeSeconds(arrivals[0].At.ToUnixTimeSeconds());
        int seconds = (int)Seconds(arrivals[^1].At) + 1, limit = conditions.RequestsPerSecond;
        var outage = Array.FindAll(arrivals, arrival => arrival.MetOutage);
        double down = Seconds(outage[0].At);
        double cut = down + conditions.Unavailable.TotalSeconds, up = cut + conditions.Unreachable.TotalSeconds;
        var served = arrivals.Where(arrival => arrival.Reception == Reception.Served).CountBy(arrival => (int)Seconds(arrival.At));
        var turnedAway = Array.FindAll(arrivals, arrival => arrival.Reception != Reception.Served);
        var stacks = turnedAway.GroupBy(arrival => (int)X(Seconds(arrival.At)) / 8);

        string[] parts =
        [
            """<rect width="100%" height="100%" fill="white" />""",
            Text(10, 20, "Requests served in each second, by the server's records", "start"),
            Box(down, cut, Top - 15, "#fff1e5"),
            Box(cut, up, Top - 15, "#ffe1de"),
            Text(X((down + cut) / 2), Top + 25, "503"),
            Text(X((cut + up) / 2), Top + 25, "no connection"),
            .. served.Select(second => Box(second.Key + 0.06, second.Key + 0.94, Y(second.Value), Blue)),
            .. stacks.SelectMany(stack => stack.Select((arrival, height) => Dot(X(Seconds(arrival.At)), Bottom - 6 - (height * 9)))),
            Invariant($"""<path d="M{Left} {Y(limit)}H{Right}" stroke="{Grey}" stroke-dasharray="4 3" />"""),
            Invariant($"""<path d="M{Left} {Bottom}H{Right}" stroke="{Grey}" />"""),
            Text(Right, Y(limit) - 6, "the server's limit", "end"),
            .. new[] { 0, limit / 2, limit }.Select(rate => Text(Left - 8, Y(rate) + 4, $"{rate}", "end")),
            .. Enumerable.Range(0, (seconds / 5) + 1).Select(tick => Text(X(tick * 5), Bottom + 18, $"{tick * 5} s")),
            Dot(Left + 4, Bottom + 38),
            Text(Left + 14, Bottom + 42, $"A call that was turned away: {turnedAway.Length} of {arrivals.Length}", "start"),
        ];
        return $"""
            <svg width="{Right + 20}" height="{Bottom + 55}" font-family="sans-serif" font-size="13" xmlns="http://www.w3.org/2000/svg">
              {string.Join("\n  ", parts)}
            </svg>

            """;

        double Seconds(DateTimeOffset time) => (time - origin).TotalSeconds;

        double X(double time) => Left + ((Right - Left) * time / seconds);

        double Y(int rate) => Bottom - ((double)(Bottom - Top) * rate / limit);

        string Box(double from, double to, double y, string fill) =>
            Invariant($"""<rect x="{X(from):0.#}" y="{y:0.#}" width="{X(to) - X(from):0.#}" height="{Bottom - y:0.#}" fill="{fill}" />""");
    }

    private static string Dot(double x, double y) => Invariant($"""<circle cx="{x:0.#}" cy="{y}" r="4" fill="{Red}" stroke="white" />""");

    private static string Text(double x, double y, string text, string anchor = "middle") =>
        Invariant($"""<text x="{x:0.#}" y="{y:0.#}" text-anchor="{anchor}">{text}</text>""");
}
