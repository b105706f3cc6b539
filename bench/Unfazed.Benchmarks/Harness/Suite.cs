namespace Unfazed.Benchmarks;

/// <summary>Launches each group several times, since the JIT decides differently in each process, and prints the figures.</summary>
internal static class Suite
{
    public const string Folder = "artifacts/bench";

    private static readonly int Launches = int.TryParse(Environment.GetEnvironmentVariable("LAUNCHES"), out int launches) ? launches : 3;

    public static IReadOnlyDictionary<string, Type> Groups { get; } = typeof(Group).Assembly.GetTypes()
        .Where(type => type.IsSubclassOf(typeof(Group)) && !type.IsAbstract).ToDictionary(type => type.Name);

    public static void Measure(IEnumerable<string> groups)
    {
        Console.WriteLine($"{"",-28}{"ns",14}{"ratio",8}{"lowest",8}{"highest",8}{"all rounds",12}{"bytes",12}");
        foreach (string group in groups)
        {
            var figures = Figure.Combine([.. Enumerable.Range(0, Launches).Select(_ => ChildProcess.Ask<List<Timing>>("launch", group))]);
            Print(group, figures);
            if (group == nameof(Pipelines))
            {
                Chart.Write(figures, Path.Combine(Folder, "pipelines.svg"));
            }
        }
    }

    public static void DryRun() =>
        Console.WriteLine($"{Groups.Values.Sum(group => Figure.Combine([Launch.Try(group)]).Count)} benchmarks ran.");

    private static void Print(string group, List<Figure> figures)
    {
        foreach (var sameCase in figures.GroupBy(figure => figure.Case))
        {
            Console.WriteLine($"{group} {sameCase.Key}");
            foreach (var figure in sameCase)
            {
                Console.WriteLine($"  {figure.Name,-26}{figure.Nanoseconds,14:N1}{figure.Ratio,8:0.000}{figure.QuietRatios.Min(),8:0.000}"
                    + $"{figure.QuietRatios.Max(),8:0.000}{figure.RatioInAllRounds,12:0.000}{figure.Bytes,12:N0}");
            }
        }
    }
}
