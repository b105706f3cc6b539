namespace Unfazed.Benchmarks;

/// <summary>One benchmark over all launches, each figure the median of theirs. Ratios are to the baseline in the same round.</summary>
/// <remarks>There is a quiet ratio for each launch. The ratio in all rounds shows how much other load on the machine matters.</remarks>
internal sealed record Figure(string Case, string Name, double Nanoseconds, double[] QuietRatios, double RatioInAllRounds, long Bytes)
{
    public double Ratio => QuietRatios.Median();

    public static List<Figure> Combine(List<List<Timing>> launches) =>
    [
        .. from launch in launches
           from sameCase in launch.GroupBy(timing => timing.Case)
           let quiet = QuietRounds([.. sameCase])
           let baseline = sameCase.Single(timing => timing.IsBaseline)
           from timing in sameCase
           let ratios = timing.Nanoseconds.Zip(baseline.Nanoseconds, (own, theirs) => own / theirs).ToArray()
           group (Time: MedianOf(timing.Nanoseconds, quiet), Quiet: MedianOf(ratios, quiet), All: ratios.Median(), timing.Bytes)
               by (timing.Case, timing.Name) into same
           select new Figure(
               same.Key.Case,
               same.Key.Name,
               same.Select(one => one.Time).Median(),
               [.. same.Select(one => one.Quiet)],
               same.Select(one => one.All).Median(),
               (long)same.Select(one => (double)one.Bytes).Median()),
    ];

    // The quarter in which the group as a whole ran fastest. The geometric mean gives every benchmark the same say.
    private static int[] QuietRounds(Timing[] timings)
    {
        int rounds = timings[0].Nanoseconds.Length;
        return [.. Enumerable.Range(0, rounds).OrderBy(round => timings.Sum(timing => Math.Log(timing.Nanoseconds[round])))
            .Take((rounds + 3) / 4)];
    }

    private static double MedianOf(double[] values, int[] rounds) => rounds.Select(round => values[round]).Median();
}
