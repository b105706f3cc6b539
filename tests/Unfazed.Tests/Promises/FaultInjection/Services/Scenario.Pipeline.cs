namespace Unfazed.Tests.FaultInjection;

// Builds the script's pipeline. It is sync until a stage or the source makes it async.
internal sealed partial class Scenario
{
    private static Value[] Values(Result<Value[]>[] answers) => Array.ConvertAll(answers, answer => answer.ValueOrThrow()[0]);

    private static Result<Value>[] Results(Result<Value[]>[] answers) => Array.ConvertAll(answers, answer => answer.Select(one => one[0]));

    private static bool IsKept(Result<Value[]>[] answers) => !Values(answers)[0].IsClosed;

    private async Task RunPipelineAsync()
    {
        var policy = (_script.Logs ? OnError.Log(this) : OnError.Handle(_world.Caught)).For<Exception>(e => e.Message != Faults.Fatal);
        var pipe = _script.Stages.SkipLast(1).Aggregate(WithSettings(Source(policy)), Add);
        var last = _script.Stages[^1];
        pipe = Prepare(pipe, last);
        switch (last.Kind, pipe.Sync, pipe.Async)
        {
            case (StageKind.ForEach, { } sync, _) when !last.IsAwaited:
                _ = sync.ForEach(value => Call(last, [value]));
                break;
            case (StageKind.ForEach, _, { } async) when !last.IsAwaited:
                _ = await async.ForEachAsync(value => { Call(last, [value]); });
                break;
            case (StageKind.ForEach, _, { } async):
                _ = await async.ForEachAsync((value, token) => (Task)CallAsync(last, [value], Values, token), last.Concurrency);
                break;
            case (StageKind.ChunkForEach, { } sync, _):
                _ = Chunks(sync, last).ForEach(chunk => Values(Call(last, chunk)));
                break;
            case (StageKind.ChunkForEach, _, { } async):
                _ = await Chunks(async, last).ForEachAsync((chunk, token) => (Task)CallAsync(last, chunk, Values, token), last.Concurrency);
                break;
            case (StageKind.Loop, { } sync, _):
                foreach (var value in sync.AsEnumerable())
                {
                    Call(last, [value]);
                }

                break;
            case (StageKind.Loop, _, { } async):
                await foreach (var value in async.AsAsyncEnumerable())
                {
                    Call(last, [value]);
                }

                break;
            case (_, { } sync, _):
                _ = Add(sync, last).Run();
                break;
            default:
                _ = await Add(pipe.Async, last).RunAsync();
                break;
        }
    }

    private Pipe WithSettings(Pipe pipe)
    {
        var giveUpAfter = _script.GiveUpAfter ?? Timeout.InfiniteTimeSpan;
        Func<Exception, TimeSpan?> delayFor = _script.AsksForDelay ? _ => Script.AskedDelay : null;
        var delay = TimeSpan.FromMilliseconds(_world.Next(2) * 50);
        var retry = new Retry { MaxAttempts = _script.MaxAttempts, Delay = delay, When = Faults.IsTransient };
        var (count, within) = _script.Window.GetValueOrDefault();
        bool handlesAsync = _script.IsAsync && !_script.IsParallel && _world.OneIn(2);
        return pipe
            .Then(
                p => p.WithTimeProvider(_clock).StopReadingOn(_drain.Token).WithCancellation(_cancel.Token).OnEnd(OnEnd),
                p => p.WithTimeProvider(_clock).StopReadingOn(_drain.Token).WithCancellation(_cancel.Token).OnEnd(OnEnd))
            .If(
                _script.Pauses,
                p => p.PauseOnOutage(Faults.IsOutage, giveUpAfter, delayFor),
                p => p.PauseOnOutage(Faults.IsOutage, giveUpAfter, delayFor))
            .If(_script.MaxAttempts > 1, p => p.WithRetry(retry), p => p.WithRetry(retry))
            .If(_script.Window is not null, p => p.MaxFailures(count, within), p => p.MaxFailures(count, within))
            .If(_script.IsUnordered, p => p.Unordered(), p => p.Unordered())
            .If(_script.HasProgress, p => p.WithProgress(OnProgress), p => p.WithProgress(OnProgress))
            .If(_script.HasTimeout, p => p.WithTimeout(Script.Timeout), p => p.WithTimeout(Script.Timeout))
            .If(handlesAsync, p => p.OnFailureAsync(HandleAsync), p => p.OnFailureAsync(HandleAsync))
            .If(!handlesAsync, p => p.OnFailure(Handle), p => p.OnFailure(Handle));
    }

    // An async handler that does nothing makes a sync pipeline async.
    private static Pipe Prepare(Pipe pipe, Stage stage) => pipe
        .If(stage.IsAwaited, p => p.InParallel(1).OnFailureAsync((_, _) => ValueTask.CompletedTask), p => p)
        .Then(p => p.InParallel(stage.Concurrency), p => p)
        .If(
            stage is { Rate: not null, IsOfChunks: false },
            p => p.Throttle(stage.Rate.Value, Stage.RatePeriod),
            p => p.Throttle(stage.Rate.Value, Stage.RatePeriod));

    private Pipe Add(Pipe pipe, Stage stage) => Prepare(pipe, stage).Then(p => Add(p, stage), p => Add(p, stage));

    private Failable<Value> Add(Failable<Value> pipeline, Stage stage) => stage.Kind switch
    {
        StageKind.Select => pipeline.Select(value => Values(Call(stage, [value]))[0]),
        StageKind.Where => pipeline.Where(value => IsKept(Call(stage, [value]))),
        StageKind.Bind => pipeline.Bind(value => Results(Call(stage, [value]))[0]),
        StageKind.SelectMany => pipeline.SelectMany(value => Call(stage, [value])[0].ValueOrThrow()),
        StageKind.ChunkSelect => Chunks(pipeline, stage).Select(chunk => Values(Call(stage, chunk))),
        StageKind.ChunkBind => Chunks(pipeline, stage).Bind(chunk => Results(Call(stage, chunk))),
        StageKind.Key => pipeline.InOrderBy(value => _script.KeyOf(Inspect(stage, value).Item)),
        StageKind.Checkpoint =>
            pipeline.WithCheckpoint(value => _books.PassCheckpoint(Inspect(stage, value)), key => Save(stage, key), _script.SaveEvery),
        StageKind.Trace => pipeline.TraceEachItem(ParentOf),
        _ => pipeline.Take(stage.Size),
    };

    private AsyncFailable<Value> Add(AsyncFailable<Value> pipeline, Stage stage) => (stage.Kind, stage.IsAwaited) switch
    {
        (StageKind.Select, false) => pipeline.Select(value => Values(Call(stage, [value]))[0]),
        (StageKind.Select, true) =>
            pipeline.SelectAsync((value, token) => CallAsync(stage, [value], answers => Values(answers)[0], token), stage.Concurrency),
        (StageKind.Where, false) => pipeline.Where(value => IsKept(Call(stage, [value]))),
        (StageKind.Where, true) => pipeline.WhereAsync((value, token) => CallAsync(stage, [value], IsKept, token), stage.Concurrency),
        (StageKind.Bind, _) => pipeline.Bind(value => Results(Call(stage, [value]))[0]),
        (StageKind.SelectMany, false) => pipeline.SelectMany(value => Call(stage, [value])[0].ValueOrThrow()),
        (StageKind.SelectMany, true) => pipeline.SelectManyAsync((value, _) => Call(stage, [value])[0].ValueOrThrow().ToAsyncEnumerable()),
        (StageKind.ChunkSelect, false) => Chunks(pipeline, stage).Select(chunk => Values(Call(stage, chunk))),
        (StageKind.ChunkSelect, true) =>
            Chunks(pipeline, stage).SelectAsync((chunk, token) => CallAsync(stage, chunk, Values, token), stage.Concurrency),
        (StageKind.ChunkBind, false) => Chunks(pipeline, stage).Bind(chunk => Results(Call(stage, chunk))),
        (StageKind.ChunkBind, true) =>
            Chunks(pipeline, stage).BindAsync((chunk, token) => CallAsync(stage, chunk, Results, token), stage.Concurrency),
        (StageKind.Key, _) => pipeline.InOrderBy(value => _script.KeyOf(Inspect(stage, value).Item)),
        (StageKind.Checkpoint, false) =>
            pipeline.WithCheckpoint(value => _books.PassCheckpoint(Inspect(stage, value)), key => Save(stage, key), _script.SaveEvery),
        (StageKind.Checkpoint, true) => pipeline.WithCheckpointAsync(
            value => _books.PassCheckpoint(Inspect(stage, value)), (key, token) => SaveAsync(stage, key, token), _script.SaveEvery),
        (StageKind.Trace, _) => pipeline.TraceEachItem(ParentOf),
        _ => pipeline.Take(stage.Size),
    };

    private FailableChunks<Value> Chunks(Failable<Value> pipeline, Stage stage)
    {
        var chunks = pipeline.InChunks(stage.Size, stage.Splits, stage.MaxWait);
        chunks = stage.MaxWeight is { } limit ? chunks.MaxWeight(limit, value => Inspect(stage, value).Weight) : chunks;
        return stage.Rate is { } rate ? chunks.Throttle(rate, Stage.RatePeriod) : chunks;
    }

    private AsyncFailableChunks<Value> Chunks(AsyncFailable<Value> pipeline, Stage stage)
    {
        var chunks = pipeline.InChunks(stage.Size, stage.Splits, stage.MaxWait);
        chunks = stage.MaxWeight is { } limit ? chunks.MaxWeight(limit, value => Inspect(stage, value).Weight) : chunks;
        return stage.Rate is { } rate ? chunks.Throttle(rate, Stage.RatePeriod) : chunks;
    }

    /// <summary>A pipeline of either kind.</summary>
    private readonly record struct Pipe(Failable<Value> Sync, AsyncFailable<Value> Async)
    {
        public static implicit operator Pipe(Failable<Value> sync) => new(sync, null);

        public static implicit operator Pipe(AsyncFailable<Value> async) => new(null, async);

        public Pipe Then(Func<Failable<Value>, Pipe> ifSync, Func<AsyncFailable<Value>, Pipe> ifAsync) =>
            Sync is null ? ifAsync(Async) : ifSync(Sync);

        public Pipe If(bool wanted, Func<Failable<Value>, Pipe> ifSync, Func<AsyncFailable<Value>, Pipe> ifAsync) =>
            wanted ? Then(ifSync, ifAsync) : this;
    }
}
