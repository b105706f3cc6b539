using CsCheck;
using static Unfazed.Tests.PipelineModel;

namespace Unfazed.Tests;

/// <summary>Random pipelines with random failures, against nested loops with try/catch.</summary>
public class PipelineModelTests
{
    private static readonly Gen<(Op Op, int N)[]> Stages = Gen.Select(Gen.Enum<Op>(), Gen.Int[0, 6]).Array[0, 5];

    public enum Mode { Array, List, Iterator, Cancellable, Cursor, Parallel, UnorderedParallel, Async, Concurrent, UnorderedConcurrent }

    public static TheoryData<Mode, bool> Cases =>
        [.. from mode in Enum.GetValues<Mode>() from chunks in new[] { false, true } select (mode, chunks)];

    [Theory]
    [MemberData(nameof(Cases))]
    public async Task A_pipeline_gives_what_a_plain_loop_gives(Mode mode, bool inChunks)
    {
        var random = new PCG(1, 2026);
        using var live = new CancellationTokenSource();
        bool isUnordered = mode is Mode.UnorderedParallel or Mode.UnorderedConcurrent;
        for (int i = 0; i < 300; i++)
        {
            var (items, drawn, start) = Gen.Select(Gen.Int[0, 50].Array[0, 20], Stages, Gen.Int[-6, 3]).Generate(random, null, out _);
            (Op Op, int N)[] stages = [.. drawn.Where(stage => Suits(mode, stage.Op))];
            start = Math.Max(start, 0);
            using var strict = new StrictSequence<int>(items);
            using var cursor = items.AsEnumerable().GetEnumerator();
            List<int> saved = [];
            var source = (mode switch
            {
                Mode.Array => items.AsFailable(OnError.Continue),
                Mode.List => items.ToList().AsFailable(OnError.Continue),
                Mode.Cursor => Failable.Read(cursor.MoveNext, () => cursor.Current, OnError.Continue),
                Mode.Cancellable => strict.AsFailable(OnError.Continue).WithCancellation(live.Token),
                Mode.Parallel => strict.AsFailable(OnError.Continue).InParallel(3),
                Mode.UnorderedParallel => strict.AsFailable(OnError.Continue).InParallel(3).Unordered(),
                _ => strict.AsFailable(OnError.Continue),
            }).StartAt(start);
            var asyncSource = strict.ToAsyncEnumerable().AsFailable(OnError.Continue).StartAt(start);
            var (sync, async) =
                (Build(source, stages), Build(isUnordered ? asyncSource.Unordered() : asyncSource, stages, mode == Mode.Async ? 1 : 3));

            var report = (mode < Mode.Async, inChunks) switch
            {
                (true, true) => sync.ForEachChunk(3, saved.AddRange),
                (true, false) => Keep(sync.ToBatch()),
                (false, true) => await async.ForEachChunkAsync(3, saved.AddRange),
                (false, false) => Keep(await async.ToBatchAsync()),
            };

            var model = new PipelineModel(items, start, stages);
            Assert.Equal(
                Describe(model.Values, model.Failures, model.Next - start - model.FailedItems.Count, model.Next - (
                    model.LeftLastItemOpen ? 1 : 0)),
                Describe(
                    saved, report.Failures.Select(f => $"{f.Index}:{f.Item}:{f.Exception.Message}"), report.Succeeded, report.ResumeAt));
            Assert.Equal(report.Failures.Select(f => f.Index).Order(), report.Failures.Select(f => f.Index));
            if (mode is Mode.Iterator or Mode.Cancellable or Mode.Async && strict.Opened > 0)
            {
                Assert.Equal(Math.Min(model.Next, items.Length), strict.Read);
            }

            Report Keep(Batch<int> batch)
            {
                saved.AddRange(batch.Values);
                return batch.Report;
            }

            string Describe(IEnumerable<int> values, IEnumerable<string> failures, long succeeded, long resumeAt) =>
                $"{i} [{string.Join(' ', isUnordered ? values.Order() : values)}] [{string.Join(' ', isUnordered ? failures.Order() : failures)}] "
                + $"{succeeded} {resumeAt} of {string.Concat(stages)}";
        }
    }

    // A concurrent stage finishes items ahead of an early end, which a loop never meets. Unordered, no stage can depend on the order.
    private static bool Suits(Mode mode, Op op) => mode switch
    {
        Mode.Concurrent => op is not (Op.Take or Op.TakeWhile),
        Mode.UnorderedParallel or Mode.UnorderedConcurrent => op < Op.Take,
        _ => true,
    };

    private static Failable<int> Build(Failable<int> source, (Op, int)[] stages) => stages.Aggregate(source, (pipeline, stage) => stage switch
    {
        (Op.Select, int n) => pipeline.Select(x => Map(x, n)),
        (Op.Where, int n) => pipeline.Where(x => Map(x, n) % 3 != 0),
        (Op.Bind, int n) => pipeline.Bind(x => Result.Try(() => Map(x, n))),
        (Op.Peek, int n) => pipeline.Peek(x => Map(x, n)),
        (Op.SelectMany, int n) => pipeline.SelectMany(x => Expand(x, n)),
        (Op.SelectManyBeside, int n) => from x in pipeline from y in Expand(x, n) select Map(x + y, n),
        (Op.TakeWhile, int n) => pipeline.TakeWhile(x => IsSmall(x, n)),
        (Op.Skip, int n) => pipeline.Skip(n),
        (Op.SkipWhile, int n) => pipeline.SkipWhile(x => IsSmall(x, n + 20)),
        (Op.Distinct, int n) => pipeline.DistinctBy(x => Map(x, n) % 9),
        (Op.SelectIndexed, _) => pipeline.Select(Map),
        (Op.WhereIndexed, _) => pipeline.Where((x, index) => Map(x, index) % 3 != 0),
        (_, int n) => pipeline.Take(n),
    });

    private static AsyncFailable<int> Build(AsyncFailable<int> source, (Op, int)[] stages, int concurrency) =>
        stages.Aggregate(source, (pipeline, stage) => stage switch
        {
            (Op.Select, 0) => pipeline.Select(x => Map(x, 0)),
            (Op.Select, int n) => pipeline.SelectAsync((x, _) => Task.Run(() => Map(x, n), CancellationToken.None), concurrency),
            (Op.Where, 0) => pipeline.Where(x => Map(x, 0) % 3 != 0),
            (Op.Where, int n) => pipeline.WhereAsync(x => Task.FromResult(Map(x, n) % 3 != 0), concurrency),
            (Op.Bind, int n) => pipeline.Bind(x => Result.Try(() => Map(x, n))),
            (Op.Peek, int n) => pipeline.Peek(x => Map(x, n)),
            (Op.SelectMany, int n and < 3) => pipeline.SelectMany(x => Expand(x, n)),
            (Op.SelectMany, int n) => pipeline.SelectManyAsync((x, _) => Expand(x, n).ToAsyncEnumerable()),
            (Op.SelectManyBeside, int n) => from x in pipeline from y in Expand(x, n) select Map(x + y, n),
            (Op.TakeWhile, int n) => pipeline.TakeWhile(x => IsSmall(x, n)),
            (Op.Skip, int n) => pipeline.Skip(n),
            (Op.SkipWhile, int n) => pipeline.SkipWhile(x => IsSmall(x, n + 20)),
            (Op.Distinct, int n) => pipeline.DistinctBy(x => Map(x, n) % 9),
            (Op.SelectIndexed, _) => pipeline.Select(Map),
            (Op.WhereIndexed, _) => pipeline.Where((x, index) => Map(x, index) % 3 != 0),
            (_, int n) => pipeline.Take(n),
        });
}
