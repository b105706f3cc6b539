using CsCheck;

namespace Unfazed.Tests;

/// <summary>Random pipelines with random failures, against nested loops with try/catch.</summary>
public class PipelineModelTests
{
    private static readonly Gen<(Op Op, int N)[]> Stages = Gen.Select(Gen.Enum<Op>(), Gen.Int[0, 6]).Array[0, 5];

    public enum Mode { Array, List, Iterator, Cancellable, Parallel, Async, Concurrent }

    private enum Op { Select, Where, Bind, Peek, SelectMany, Take }

    [Theory]
    [InlineData(Mode.Array)]
    [InlineData(Mode.List)]
    [InlineData(Mode.Iterator)]
    [InlineData(Mode.Cancellable)]
    [InlineData(Mode.Parallel)]
    [InlineData(Mode.Async)]
    [InlineData(Mode.Concurrent)]
    public async Task A_pipeline_gives_what_a_plain_loop_gives(Mode mode)
    {
        var random = new PCG(1, 2026);
        using var live = new CancellationTokenSource();
        for (int i = 0; i < 400; i++)
        {
            var (items, stages) = Gen.Select(Gen.Int[0, 50].Array[0, 20], Stages).Generate(random, null, out _);

            // A concurrent stage reports the failures that it met ahead of a Take, which a loop never meets.
            stages = mode == Mode.Concurrent ? [.. stages.Where(stage => stage.Op != Op.Take)] : stages;
            using var strict = new StrictSequence<int>(items);
            var source = mode switch { Mode.Array => items, Mode.List => items.ToList(), _ => (IEnumerable<int>)strict };
            var batch = mode < Mode.Async
                ? Run(source, stages, mode == Mode.Parallel ? 3 : 1, mode == Mode.Cancellable ? live.Token : default)
                : await RunAsync(source, stages, mode == Mode.Async ? 1 : 3);

            var model = new Model(items, stages);
            string actual =
                Describe(batch.Values, batch.Failures.Select(f => $"{f.Index}:{f.Item}:{f.Exception.Message}"), batch.Report.Succeeded);
            Assert.Equal($"{i} {Describe(model.Values, model.Failures, model.Read - model.FailedItems.Count)}", $"{i} {actual}");
            Assert.True(mode is not (Mode.Iterator or Mode.Cancellable or Mode.Async)
                || strict.Read == model.Read, $"Case {i} read {strict.Read} items, not {model.Read}.");
        }
    }

    private static string Describe(IEnumerable<int> values, IEnumerable<string> failures, long succeeded) =>
        $"[{string.Join(' ', values)}] [{string.Join(' ', failures)}] {succeeded}";

    private static int Map(int x, int n) => (x + n) % 11 == 0 ? throw new FormatException($"{x}/{n}") : x + n;

    private static IEnumerable<int> Expand(int x, int n) => Enumerable.Range(x, Map(x, n) % 4).Select(y => Map(y, n + 1));

    private static Batch<int> Run(IEnumerable<int> source, (Op, int)[] stages, int concurrency, CancellationToken token) =>
        stages.Aggregate(source.AsFailable(OnError.Continue).WithCancellation(token).InParallel(concurrency), (pipeline, stage) => stage switch
        {
            (Op.Select, int n) => pipeline.Select(x => Map(x, n)),
            (Op.Where, int n) => pipeline.Where(x => Map(x, n) % 3 != 0),
            (Op.Bind, int n) => pipeline.Bind(x => Result.Try(() => Map(x, n))),
            (Op.Peek, int n) => pipeline.Peek(x => Map(x, n)),
            (Op.SelectMany, int n) => pipeline.SelectMany(x => Expand(x, n)),
            (_, int n) => pipeline.Take(n),
        }).ToBatch();

    private static ValueTask<Batch<int>> RunAsync(IEnumerable<int> source, (Op, int)[] stages, int concurrency) =>
        stages.Aggregate(source.ToAsyncEnumerable().AsFailable(OnError.Continue), (pipeline, stage) => stage switch
        {
            (Op.Select, 0) => pipeline.Select(x => Map(x, 0)),
            (Op.Select, int n) => pipeline.SelectAsync((x, _) => Task.Run(() => Map(x, n), CancellationToken.None), concurrency),
            (Op.Where, 0) => pipeline.Where(x => Map(x, 0) % 3 != 0),
            (Op.Where, int n) => pipeline.WhereAsync((x, _) => Task.FromResult(Map(x, n) % 3 != 0), concurrency),
            (Op.Bind, int n) => pipeline.Bind(x => Result.Try(() => Map(x, n))),
            (Op.Peek, int n) => pipeline.Peek(x => Map(x, n)),
            (Op.SelectMany, int n) => pipeline.SelectMany(x => Expand(x, n)),
            (_, int n) => pipeline.Take(n),
        }).ToBatchAsync();

    private sealed class Model
    {
        private readonly (Op Op, int N)[] _stages;
        private readonly int[] _taken;
        private int _item;

        public Model(int[] items, (Op Op, int N)[] stages)
        {
            (_stages, _taken) = (stages, new int[stages.Length]);
            while (Read < items.Length && WantsMore(0))
            {
                Push(_item = items[Read++], 0);
            }
        }

        public List<int> Values { get; } = [];

        public List<string> Failures { get; } = [];

        public HashSet<int> FailedItems { get; } = [];

        public int Read { get; }

        private bool WantsMore(int from) => !_stages.Index().Skip(from).Any(s => s.Item.Op == Op.Take && _taken[s.Index] == s.Item.N);

        private void Push(int x, int at)
        {
            try
            {
                Values.AddRange(at == _stages.Length ? [x] : []);
                using var outputs = (at == _stages.Length ? [] : Outputs(x, at)).GetEnumerator();
                while (WantsMore(at + 1) && outputs.MoveNext())
                {
                    Push(outputs.Current, at + 1);
                }
            }
            catch (FormatException e)
            {
                Failures.Add($"{Read - 1}:{_item}:{e.Message}");
                FailedItems.Add(Read - 1);
            }
        }

        private IEnumerable<int> Outputs(int x, int at)
        {
            _taken[at]++;
            return _stages[at] switch
            {
                (Op.Select or Op.Bind, int n) => [Map(x, n)],
                (Op.Where, int n) => Map(x, n) % 3 != 0 ? [x] : [],
                (Op.Peek, int n) => [Map(x, n) - n],
                (Op.SelectMany, int n) => Expand(x, n),
                _ => [x],
            };
        }
    }
}
