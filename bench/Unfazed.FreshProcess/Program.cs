using System.Diagnostics;
using System.Globalization;
using Unfazed.FreshProcess;

Dictionary<string, Func<string, long>> works = new()
{
    ["four-stages"] = count => Loops.FourStages(Rows(count)),
    ["four-stages-by-hand"] = count => Loops.FourStagesByHand(Rows(count)),
    ["log-and-rethrow"] = count => Rethrows.WithPolicy(Number(count)),
    ["log-and-rethrow-by-hand"] = count => Rethrows.ByHand(Number(count)),
};

switch (args)
{
    case ["once", var work, var count] when works.ContainsKey(work):
        long start = Stopwatch.GetTimestamp();
        works[work](count);
        Console.WriteLine(FormattableString.Invariant(
            $"{Stopwatch.GetElapsedTime(start).TotalMilliseconds} {GC.GetTotalPauseDuration().TotalMilliseconds}"));
        break;
    case [] or ["dry"]:
        (string, int)[] cases =
            [("four-stages", 3000), ("four-stages", 1_000_000), ("four-stages", 100_000_000), ("log-and-rethrow", 300_000)];
        foreach (var (work, count) in cases)
        {
            CompareInFreshProcesses(work, args is [] ? count : 10, launches: args is [] ? 5 : 1);
        }

        break;
    default:
        Console.Error.WriteLine("Give no argument, or 'dry'.");
        return 2;
}

return 0;

static int Number(string text) => int.Parse(text, CultureInfo.InvariantCulture);

static IEnumerable<string> Rows(string count)
{
    var random = new Random(2026);
    string[] rows = new string[1024];
    for (int i = 0; i < rows.Length; i++)
    {
        rows[i] = random.Next(1_000_000).ToString(CultureInfo.InvariantCulture);
    }

    for (int i = 0, end = Number(count); i < end; i++)
    {
        yield return rows[i & 1023];
    }
}

static double Median(IEnumerable<double> values) => values.Order().ElementAt(values.Count() / 2);

static void CompareInFreshProcesses(string work, int count, int launches)
{
    var rounds = Enumerable.Range(0, launches).Select(_ => (Ours: Launch(work), ByHand: Launch(work + "-by-hand"))).ToList();
    Console.WriteLine(
        $"{work} x {count:N0}: {Median(rounds.Select(r => r.Ours[0])):0.0} ms, by hand {Median(rounds.Select(r => r.ByHand[0])):0.0} ms; "
        + $"GC pauses {Median(rounds.Select(r => r.Ours[1])):0.0} ms, by hand {Median(rounds.Select(r => r.ByHand[1])):0.0} ms");

    double[] Launch(string name)
    {
        using var child =
            Process.Start(new ProcessStartInfo(Environment.ProcessPath!, ["once", name, $"{count}"]) { RedirectStandardOutput = true })!;
        return [.. child.StandardOutput.ReadToEnd().Split(' ').Select(figure => double.Parse(figure, CultureInfo.InvariantCulture))];
    }
}
