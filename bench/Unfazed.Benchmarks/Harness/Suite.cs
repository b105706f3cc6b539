namespace Unfazed.Benchmarks;

/// <summary>One benchmark over all launches. Each ratio is to the baseline of the same launch.</summary>
internal sealed record Figure(string Case, string Name, double Nanoseconds, List<double> Ratios, long Bytes);

/// <summary>Launches each group several times, since the JIT decides differently in each process, and prints the figures.</summary>
internal static class Suite
{
    public const string Folder = "artifacts/bench";

    public const int Launches = 5;

    public static IReadOnlyDictionary<string, Type> Groups { get; } = typeof(Group).Assembly.GetTypes()
        .Where(type => type.IsSubclassOf(typeof(Group)) && !type.IsAbstract).ToDictionary(type => type.Name);

    public static void Run(IEnumerable<string> groups, Func<string, List<List<Timing>>> launch)
    {
        int count = 0;
        Console.WriteLine($"{"",-28}{"ns",14}{"ratio",8}{"lowest",8}{"highest",8}{"bytes",12}");
        foreach (string group in groups)
        {
            var figures = Combine(launch(group));
            count += figures.Count;
            Print(group, figures);
            if (group == nameof(Pipelines))
            {
                Chart.Write(figures, Path.Combine(Folder, "pipelines.svg"));
            }
        }

        Console.WriteLine($"{count} benchmarks ran.");
    }

    private static List<Figure> Combine(List<List<Timing>> launches) =>
    [
        .. from launch in launches
           from timing in launch
           let baseline = launch.Single(other => other.IsBaseline && other.Case == timing.Case)
           group (timing, ratio: timing.Nanoseconds / baseline.Nanoseconds) by (timing.Case, timing.Name) into same
           select new Figure(
               same.Key.Case,
               same.Key.Name,
               same.Select(one => one.timing.Nanoseconds).Median(),
               [.. same.Select(one => one.ratio)],
               same.Max(one => one.timing.Bytes)),
    ];

    private static void Print(string group, List<Figure> figures)
    {
        foreach (var sameCase in figures.GroupBy(figure => figure.Case))
        {
            Console.WriteLine($"{group} {sameCase.Key}");
            foreach (var (_, name, time, ratios, bytes) in sameCase)
            {
                Console.WriteLine($"  {name,-26}{time,14:N1}{ratios.Median(),8:0.000}{ratios.Min(),8:0.000}{ratios.Max(),8:0.000}{bytes,12:N0}");
            }
        }
    }
}
