using DotNext;
using LanguageExt;
using ZLinq;

namespace Unfazed.Benchmarks;

/// <summary>
/// Runs other work through every library first. The JIT otherwise finds one lambda behind each delegate and inlines it,
/// which it cannot do in a real program. Profiles are kept per instantiation, so the item types are those of the benchmarks.
/// </summary>
internal static class MixedProfiles
{
    private static readonly string[] Words = [.. Enumerable.Range(1, 40).Select(i => new string('7', 1 + (i % 8)))];
    private static readonly List<string> WordList = [.. Words];
    private static readonly Retry Retry = new();
    private static readonly CancellationTokenSource Stop = new();

    public static void Run() => Jit.Settle(() =>
    {
        new Mix<byte>().Run();
        new Mix<short>().Run();
        new Mix<int>().Run();
        new Mix<long>().Run();
        new Mix<float>().Run();
        new Mix<double>().Run();
    });

    // The runtime compiles these lambdas anew for each value type, so every Mix is other code to the JIT.
    private sealed class Mix<TVariant>
        where TVariant : struct
    {
        private readonly Func<string?, int> _parse = word => word!.Length;
        private readonly Func<int, bool> _keep = x => x > 1;
        private readonly Func<int, long> _map = x => x + 1L;
        private readonly Func<long, long, long> _fold = (sum, x) => sum ^ x;

        public void Run()
        {
            foreach (var source in (IEnumerable<string>[])[Words, WordList, Iterate()])
            {
                Pipelines(source);
                PeerPipelines(source);
                Records(source);
                Groups(source);
            }

            foreach (string word in Words)
            {
                _ = OnError.Continue.Try<string, int>(word, _parse);
                Retry.Get(() => 1L);
                Retry.GetAsync(_ => ValueTask.FromResult(1L)).AsTask().Wait();
            }
        }

        private static IEnumerable<string> Iterate()
        {
            foreach (string word in Words)
            {
                yield return word;
            }
        }

        private void Pipelines(IEnumerable<string> source)
        {
            var words = source.AsFailable(OnError.Continue);
            Failable<int>[] shapes =
            [
                words.Select(_parse),
                words.WithCancellation(Stop.Token).Select(_parse),
                words.Select(_parse).Take(99),
                words.Bind(word => Result.Success(word.Length)),
                words.Select(_parse).Bind(Result.Success).Take(99),
            ];
            foreach (var numbers in shapes)
            {
                numbers.Where(_keep).Select(_map).Aggregate(0L, _fold);
                numbers.Select(_map).Where(x => x != 0).ToList();
            }
        }

        private static void Records(IEnumerable<string> source)
        {
            var words = source.AsFailable(OnError.Continue);
            foreach (var shape in (Failable<string>[])[words, words.WithProgress(_ => { }), words.PauseOnOutage()])
            {
                _ = shape.Select(word => word).Where(word => word.Length > 1).ForEach(_ => { });
                _ = shape.Where(word => word.Length > 2).Select(word => word).Count();
            }

            _ = source.Select(word => word).Where(word => word.Length > 1).Count(word => word.Length > 2);
        }

        private void PeerPipelines(IEnumerable<string> source)
        {
            (Func<string, int?> parse, Func<int?, bool> keep, Func<int?, long> map) = (word => word.Length, x => x > 1, x => x!.Value);
            _ = source.Select(parse).Where(keep).Select(map).Aggregate(0L, _fold);
            _ = Words.AsValueEnumerable().Select(parse).Where(keep).Select(map).Aggregate(0L, _fold);
            _ = WordList.AsValueEnumerable().Select(parse).Where(keep).Select(map).Aggregate(0L, _fold);
            _ = source.AsValueEnumerable().Select(parse).Where(keep).Select(map).Aggregate(0L, _fold);
            _ = source.Select(word => _parse.TryInvoke(word)).Where(x => x.IsSuccessful).Select(x => (long)x.Value).Aggregate(0L, _fold);
            _ = source.Select(word => CSharpFunctionalExtensions.Result.Try(() => word.Length))
                .Where(x => x.IsSuccess).Select(x => (long)x.Value).Aggregate(0L, _fold);
            _ = source.Select(word => Prelude.Try(() => word.Length).ToOption()).Somes().Where(_keep).Select(_map).Aggregate(0L, _fold);
            _ = source.Select(word => FluentResults.Result.Try(() => word.Length))
                .Where(x => x.IsSuccess).Select(x => (long)x.Value).Aggregate(0L, _fold);
        }

        private void Groups(IEnumerable<string> source)
        {
            source.Collect(c => c.GroupBy<int, long>(_parse, c.Sum(word => (long)word.Length)));
            source.Collect(c => c.GroupBy(word => word.Length, c.Combine(c.Count(), c.Last())));
            _ = source.GroupBy(_parse).Sum(group => group.Sum(word => (long)word.Length));
            _ = source.AggregateBy(_parse, 0L, (sum, word) => sum + word.Length).Count();
        }
    }
}
