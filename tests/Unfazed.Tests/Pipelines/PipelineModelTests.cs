using CsCheck;
using Unfazed.Tests.FaultInjection;
using static Unfazed.Tests.PipelineModel;

namespace Unfazed.Tests;

/// <summary>Random pipelines with random failures, against nested loops with try/catch.</summary>
public class PipelineModelTests
{
    private static readonly Gen<(Op Op, int N)[]> Stages = Gen.Select(Gen.Enum<Op>(), Gen.Int[0, 6]).Array[0, 6];
    private static readonly Retry UntilItWorks = new() { MaxAttempts = 1000, Delay = TimeSpan.Zero, When = e => e is TimeoutException };

    public enum Mode
    {
        Array, List, Iterator, Cancellable, Cursor, Pages, Parallel, UnorderedParallel, Async, Concurrent, UnorderedConcurrent,
    }

    public static TheoryData<Mode, bool> Cases =>
        [.. from mode in Enum.GetValues<Mode>() from chunks in new[] { false, true } select (mode, chunks)];

    [Theory]
    [MemberData(nameof(Cases))]
    public async Task A_pipeline_gives_what_a_plain_loop_gives(Mode mode, bool inChunks)
    {
        var random = new PCG(1, 2026);
        using var live = new CancellationTokenSource();
        bool isUnordered = mode is Mode.UnorderedParallel or Mode.UnorderedConcurrent;
        for (int i = 0; i < 450; i++)
        {
            var (items, drawn, start) = Gen.Select(Gen.Int[0, 50].Array[0, 20], Stages, Gen.Int[-6, 3]).Generate(random, null, out _);
            (Op Op, int N)[] stages = [.. drawn.Where((stage, at) => Suits(mode, stage.Op, followsChunks: drawn[..at].Any(IsOfChunks)))];
            start = Math.Max(start, 0);
            using var strict = new StrictSequence<int>(items);
            using var cursor = items.AsEnumerable().GetEnumerator();
            List<int> saved = [];
            var builder = new Builder(stages, hiccups: i % 3 == 0, concurrency: mode == Mode.Async ? 1 : 3);
            var source = (mode switch
            {
                Mode.Array => items.AsFailable(OnError.Continue),
                Mode.List => items.ToList().AsFailable(OnError.Continue),
                Mode.Cursor => Failable.Read(cursor.MoveNext, () => cursor.Current, OnError.Continue),
                Mode.Pages => InPages(items),
                Mode.Cancellable => strict.AsFailable(OnError.Continue).WithCancellation(live.Token),
                Mode.Parallel => strict.AsFailable(OnError.Continue).InParallel(3),
                Mode.UnorderedParallel => strict.AsFailable(OnError.Continue).InParallel(3).Unordered(),
                _ => strict.AsFailable(OnError.Continue),
            }).StartAt(start);
            var asyncSource = strict.ToAsyncEnumerable().AsFailable(OnError.Continue).StartAt(start);
            var (sync, async) = (builder.Build(source), builder.Build(isUnordered ? asyncSource.Unordered() : asyncSource));

            var report = (mode < Mode.Async, inChunks) switch
            {
                (true, true) => sync.ForEachChunk(3, saved.AddRange),
                (true, false) => Keep(sync.ToBatch()),
                (false, true) => await async.ForEachChunkAsync(3, saved.AddRange),
                (false, false) => Keep(await async.ToBatchAsync()),
            };

            var model = new PipelineModel(items, start, stages);
            var failures = report.Failures.Select(f => $"{f.Index}:{f.Item}:{f.Exception.Message}");
            long resumeAt = model.Next - (model.LeftLastItemOpen ? 1 : 0);
            Assert.Equal(
                Describe(model.Values, model.Failures, model.Next - start - model.FailedItems.Count, resumeAt, model.Checkpoints),
                Describe(saved, failures, report.Succeeded, report.ResumeAt, builder.Checkpoints));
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

            // A failure does not wait for an open chunk, so it may overtake another of its own item.
            string Describe(
                IEnumerable<int> values, IEnumerable<string> failed, long succeeded, long resume, SortedDictionary<int, int> keys) =>
                $"{i} [{string.Join(' ', isUnordered ? values.Order() : values)}] "
                + $"[{string.Join(' ', isUnordered || stages.Any(IsOfChunks) ? failed.Order() : failed)}] "
                + $"{succeeded} {resume} {(model.LeftLastItemOpen ? "" : string.Concat(keys))} of {string.Concat(stages)}";
        }
    }

    private static bool IsOfChunks((Op Op, int N) stage) => stage.Op is Op.ChunkSelect or Op.ChunkBind;

    // Chunks and concurrent stages finish items ahead of an early end, which a loop never meets.
    private static bool Suits(Mode mode, Op op, bool followsChunks) => (mode, op) switch
    {
        (_, Op.Take or Op.TakeWhile) when followsChunks || mode == Mode.Concurrent => false,
        (Mode.Parallel or Mode.UnorderedParallel, Op.InOrderBy or Op.ChunkSelect or Op.ChunkBind) => false,
        (Mode.UnorderedParallel or Mode.UnorderedConcurrent, _) => op < Op.Take,
        _ => true,
    };

    // The items are not unique, so the key is how far the reading has come.
    private static Failable<int> InPages(int[] items)
    {
        int end = 0;
        return Failable.ReadPages(0, after => items[after..(end = Math.Min(after + 4, items.Length))], (int _) => end, OnError.Continue);
    }

    /// <param name="stages">What to build.</param>
    /// <param name="hiccups">Whether calls now and then meet an outage or a timeout, which must change nothing.</param>
    /// <param name="concurrency">Of the async stages.</param>
    private sealed class Builder((Op Op, int N)[] stages, bool hiccups, int concurrency)
    {
        private readonly HastyClock _clock = new();
        private int _calls;

        public SortedDictionary<int, int> Checkpoints { get; } = [];

        public Failable<int> Build(Failable<int> source) => Enumerable.Range(0, stages.Length).Aggregate(
            hiccups ? source.PauseOnOutage(e => e is IOException, Timeout.InfiniteTimeSpan).WithRetry(UntilItWorks) : source,
            (pipeline, at) => stages[at] switch
            {
                (Op.Select, int n) => pipeline.Select(x => Call(x, n)),
                (Op.Where, int n) => pipeline.Where(x => Call(x, n) % 3 != 0),
                (Op.Bind, int n) => pipeline.Bind(x => Result.Try(() => Call(x, n))),
                (Op.Peek, int n) => pipeline.Peek(x => Call(x, n)),
                (Op.SelectMany, int n) => pipeline.SelectMany(x => Expand(Hiccup(x), n)),
                (Op.SelectManyBeside, int n) => from x in pipeline from y in Expand(x, n) select Call(x + y, n),
                (Op.ChunkSelect, int n) => pipeline.InChunks(n + 1, splitOnFailure: true).Select(chunk => MapAll(chunk, n)),
                (Op.ChunkBind, int n) => pipeline.InChunks(5).MaxWeight(20 * (n + 1), x => x).Bind(chunk => TryEach(chunk, n)),
                (Op.Throttle, int n) => pipeline.Throttle(n + 1, TimeSpan.FromSeconds(1)),
                (Op.InOrderBy, int n) => pipeline.InOrderBy(x => Map(x, n) % 3),
                (Op.Checkpoint, int n) => pipeline.WithCheckpoint(x => Map(x, n), key => Checkpoints[at] = key),
                (Op.Trace, _) => pipeline.TraceEachItem(),
                (Op.TakeWhile, int n) => pipeline.TakeWhile(x => IsSmall(Hiccup(x), n)),
                (Op.Skip, int n) => pipeline.Skip(n),
                (Op.SkipWhile, int n) => pipeline.SkipWhile(x => IsSmall(Hiccup(x), n + 20)),
                (Op.Distinct, int n) => pipeline.DistinctBy(x => Call(x, n) % 9),
                (Op.SelectIndexed, _) => pipeline.Select(Call),
                (Op.WhereIndexed, _) => pipeline.Where((x, index) => Call(x, index) % 3 != 0),
                (_, int n) => pipeline.Take(n),
            }).WithTimeProvider(_clock);

        public AsyncFailable<int> Build(AsyncFailable<int> source) => Enumerable.Range(0, stages.Length).Aggregate(
            hiccups ? source.PauseOnOutage(e => e is IOException, Timeout.InfiniteTimeSpan).WithRetry(UntilItWorks) : source,
            (pipeline, at) => stages[at] switch
            {
                (Op.Select, 0) => pipeline.Select(x => Call(x, 0)),
                (Op.Select, int n) => pipeline.SelectAsync((x, _) => Task.Run(() => Call(x, n), CancellationToken.None), concurrency),
                (Op.Where, 0) => pipeline.Where(x => Call(x, 0) % 3 != 0),
                (Op.Where, int n) => pipeline.WhereAsync(x => Task.FromResult(Call(x, n) % 3 != 0), concurrency),
                (Op.Bind, int n) => pipeline.Bind(x => Result.Try(() => Call(x, n))),
                (Op.Peek, int n) => pipeline.Peek(x => Call(x, n)),
                (Op.SelectMany, int n and < 3) => pipeline.SelectMany(x => Expand(Hiccup(x), n)),
                (Op.SelectMany, int n) => pipeline.SelectManyAsync((x, _) => Expand(Hiccup(x), n).ToAsyncEnumerable()),
                (Op.SelectManyBeside, int n) => from x in pipeline from y in Expand(x, n) select Call(x + y, n),
                (Op.ChunkSelect, int n) => pipeline.InChunks(n + 1, splitOnFailure: true)
                    .SelectAsync((chunk, _) => Task.Run(() => MapAll(chunk, n), CancellationToken.None), concurrency),
                (Op.ChunkBind, int n) => pipeline.InChunks(5, maxWait: TimeSpan.FromSeconds(1)).MaxWeight(20 * (n + 1), x => x)
                    .BindAsync((chunk, _) => Task.Run(() => TryEach(chunk, n), CancellationToken.None), concurrency),
                (Op.Throttle, int n) => pipeline.Throttle(n + 1, TimeSpan.FromSeconds(1)),
                (Op.InOrderBy, int n) => pipeline.InOrderBy(x => Map(x, n) % 3),
                (Op.Checkpoint, int n) => pipeline.WithCheckpoint(x => Map(x, n), key => Checkpoints[at] = key),
                (Op.Trace, _) => pipeline.TraceEachItem(),
                (Op.TakeWhile, int n) => pipeline.TakeWhile(x => IsSmall(Hiccup(x), n)),
                (Op.Skip, int n) => pipeline.Skip(n),
                (Op.SkipWhile, int n) => pipeline.SkipWhile(x => IsSmall(Hiccup(x), n + 20)),
                (Op.Distinct, int n) => pipeline.DistinctBy(x => Call(x, n) % 9),
                (Op.SelectIndexed, _) => pipeline.Select(Call),
                (Op.WhereIndexed, _) => pipeline.Where((x, index) => Call(x, index) % 3 != 0),
                (_, int n) => pipeline.Take(n),
            }).WithTimeProvider(_clock);

        private T Hiccup<T>(T argument) => (hiccups ? Interlocked.Increment(ref _calls) % 9 : 0) switch
        {
            3 => throw new IOException(),
            4 or 7 => throw new TimeoutException(),
            _ => argument,
        };

        private int Call(int x, int n) => Map(Hiccup(x), n);

        private int[] MapAll(IReadOnlyList<int> chunk, int n) => [.. Hiccup(chunk).Select(x => Map(x, n))];

        private Result<int>[] TryEach(IReadOnlyList<int> chunk, int n) => [.. Hiccup(chunk).Select(x => Result.Try(() => Call(x, n)))];
    }
}
