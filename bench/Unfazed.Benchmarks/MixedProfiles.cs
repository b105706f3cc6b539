using System.Diagnostics;
using ZLinq;

namespace Unfazed.Benchmarks;

/// <summary>
/// Runs other work through the libraries first. The JIT otherwise finds one lambda behind each delegate and inlines it,
/// which it cannot do in a real program.
/// </summary>
internal static class MixedProfiles
{
    private static readonly string[] Words = [.. Enumerable.Range(1, 40).Select(i => new string('7', 1 + (i % 8)))];
    private static readonly List<string> WordList = [.. Words];
    private static readonly IEnumerable<string>[] Sources = [Words, WordList, Rows.Iterate(Words), new Queue<string>(Words)];
    private static readonly Retry Retry = new();

    public static bool IsEnabled { get; set; } = true;

    // Long enough for the JIT to start counting calls, gather profiles and recompile.
    public static void Run()
    {
        for (var clock = Stopwatch.StartNew(); IsEnabled && clock.ElapsedMilliseconds < 700;)
        {
            Mix(s => s.Length, x => x > 1, x => x + 1L, (sum, x) => sum ^ x);
            Mix(s => s[0], x => x != 3, x => -(long)x, (sum, x) => sum - x);
            Mix(s => s.IndexOf('7', StringComparison.Ordinal), x => x < 9, x => (long)x << 2, Math.Max);
            Mix(s => s.Length * 2, x => x % 4 == 0, x => x * 7L, (sum, x) => sum | x);
            Mix(s => s[^1] - '0', x => x >= 0, x => x - 5L, (sum, x) => (sum * 3) + x);
            MixPeers(s => s.Length, x => x > 1, x => x.GetValueOrDefault() + 1L, (sum, x) => sum ^ x);
            MixPeers(s => s[0], x => x != 3, x => -(long)x!, (sum, x) => sum - x);
            MixPeers(s => s.IndexOf('7', StringComparison.Ordinal), x => x < 9, x => (long)x! << 2, Math.Max);
            MixPeers(s => s.Length * 2, x => x % 4 == 0, x => x!.Value * 7L, (sum, x) => sum | x);
            MixPeers(s => s[^1] - '0', x => x >= 0, x => x!.Value - 5L, (sum, x) => (sum * 3) + x);
        }
    }

    private static void MixPeers(Func<string, int?> parse, Func<int?, bool> keep, Func<int?, long> map, Func<long, long, long> fold)
    {
        _ = Words.AsValueEnumerable().Select(parse).Where(keep).Select(map).Aggregate(0L, fold);
        _ = WordList.AsValueEnumerable().Select(parse).Where(keep).Select(map).Aggregate(0L, fold);
        foreach (var source in Sources)
        {
            _ = source.Select(parse).Where(keep).Select(map).Aggregate(0L, fold);
            _ = source.AsValueEnumerable().Select(parse).Where(keep).Select(map).Aggregate(0L, fold);
        }
    }

    private static void Mix(Func<string, int> parse, Func<int, bool> keep, Func<int, long> map, Func<long, long, long> fold)
    {
        foreach (var source in Sources)
        {
            source.AsFailable(OnError.Continue).Select(parse).Where(keep).Select(map).Aggregate(0L, fold);
            source.AsFailable(OnError.Continue).Select(parse).Bind(Result.Success).Select(map).Where(x => x != 0).ToList();
            source.Collect(c => c.GroupBy(parse, c.Sum(s => map(s.Length))));
            source.Collect(c => c.GroupBy(parse, c.Combine(c.Count(), c.Last())));
            _ = source.GroupBy(parse).Sum(group => group.Sum(s => map(s.Length)));
            _ = source.AggregateBy(parse, 0L, (sum, s) => fold(sum, s.Length)).Count();
        }

        foreach (string word in Words)
        {
            _ = OnError.Continue.Try(word, parse);
            Retry.Get(() => map(word.Length));
            Retry.GetAsync(_ => ValueTask.FromResult(1L)).AsTask().Wait();
        }
    }
}
