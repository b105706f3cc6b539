namespace Unfazed.Benchmarks;

/// <summary>One benchmark over all launches, as the median of theirs. Ratios are to the baseline in the same round.</summary>
/// <remarks>There is a quiet ratio for each launch. The ratio in all rounds shows how much other load on the machine matters.</remarks>
internal sealed record Figure(string Case, string Name, double Nanoseconds, double[] QuietRatios, double RatioInAllRounds, long Bytes)
{
    public double Ratio => QuietRatios.Median();

    public static List<Figure> Combine(List<List<Timing>> launches) =>
    [
        .. from launch in launches
           from sameCase in launch.GroupBy(timing => timing.Case)
           let quiet = QuietRounds([.. sameCase])
           let all = Enumerable.Range(0, sameCase.First().Rounds.Length).ToArray()
           let baseline = sameCase.Single(timing => timing.IsBaseline)
           from timing in sameCase
           group (Time: NetTimes(timing, quiet).Median(), Quiet: Compare(timing, baseline, quiet), All: Compare(timing, baseline, all),
                  timing.Bytes)
               by (timing.Case, timing.Name) into same
           select new Figure(
               same.Key.Case,
               same.Key.Name,
               same.Select(one => one.Time).Median(),
               [.. same.Select(one => one.Quiet)],
               same.Select(one => one.All).Median(),
               same.Min(one => one.Bytes)),
    ];

    // The quarter in which the group as a whole ran fastest. The geometric mean gives every benchmark the same say.
    private static int[] QuietRounds(Timing[] timings)
    {
        int rounds = timings[0].Rounds.Length;
        return [.. Enumerable.Range(0, rounds).OrderBy(round => timings.Sum(timing => Math.Log(timing.Rounds[round].Nanoseconds)))
            .Take((rounds + 3) / 4)];
    }

    private static double Compare(Timing timing, Timing baseline, int[] rounds) =>
        NetTimes(timing, rounds).Zip(NetTimes(baseline, rounds), (own, theirs) => own / theirs).Median();

    // One overhead for all these rounds, or a disturbance while it was timed would pass for speed.
    private static IEnumerable<double> NetTimes(Timing timing, int[] rounds)
    {
        double overhead = rounds.Select(round => timing.Rounds[round].Overhead).Median();
        return rounds.Select(round => timing.Rounds[round].Nanoseconds - overhead);
    }
}
