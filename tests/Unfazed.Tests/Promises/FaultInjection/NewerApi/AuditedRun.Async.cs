namespace Unfazed.Tests.FaultInjection;

internal sealed partial class AuditedRun
{
    public async Task RunAsync()
    {
        using var inRegion = _world.EnterRegion(out var region);
        var pipeline = _world.OneIn(3)
            ? WithSettings(WithStages(SyncSource(), _world.Next(2))).SelectAsync(WorkAsync, Concurrency())
            : WithSettings(AsyncSource());
        pipeline = WithStages(pipeline, _world.Next(4)).OnEnd(OnEnd);
        pipeline = _world.OneIn(2) ? pipeline.OnFailureAsync(LastHandlerAsync) : pipeline.OnFailure(LastHandler);
        pipeline = _world.OneIn(3) ? pipeline.WithTimeout(JumpingClock.OneJump, _world.Clock) : pipeline;
        var thrown = await Record.ExceptionAsync(() => DrainAsync(pipeline));
        if (End(thrown, region))
        {
            throw thrown.Rethrow();
        }
    }

    private int Concurrency()
    {
        int concurrency = _world.OneIn(2) ? 1 : 2 + _world.Next(3);
        _audit.IsConcurrent |= concurrency > 1;
        return concurrency;
    }

    private AsyncFailable<int> AsyncSource()
    {
        IAsyncEnumerable<int> source = Source();
        int kind = PickSourceKind();
        var cursor = new Cursor(this);
        return kind switch
        {
            0 => source.AsFailable(_policy, label: Label),
            1 => source.AsFailable(_policy, onFailure: OnFailedItem),
            2 or 3 => Failable.ReadAsync(cursor.MoveNextAsync, cursor.Read, _policy, cursor.Item),
            _ => source.AsFailable(_policy),
        };
    }

    private AsyncFailable<int> WithStages(AsyncFailable<int> pipeline, int count) => count == 0 ? pipeline : WithStages(
        PickStage(13) switch
        {
            0 => pipeline.Take(_world.Next(5)),
            1 => pipeline.TakeWhile(x => Work(x) < 3),
            2 => pipeline.SelectManyAsync((x, _) => Elements(Work(x))),
            3 => pipeline.SelectMany(Elements, (_, element) => Work(element)),
            4 => pipeline.Peek(CountOut).Skip(1).Distinct().Peek(CountIn),
            5 => pipeline.SkipWhile(x => !Keeps(Work(x))),
            6 => pipeline.Where((x, _) => Keeps(Work(x))),
            7 => pipeline.Select((x, _) => Work(x)),
            8 or 9 => pipeline.WhereAsync(async (x, token) => Keeps(await WorkAsync(x, token)), Concurrency()),
            _ => pipeline.SelectAsync(WorkAsync, Concurrency()),
        },
        count - 1);

    private AsyncFailable<int> WithSettings(AsyncFailable<int> pipeline)
    {
        PickSettings();
        pipeline = pipeline.StartAt(_audit.StartAt).StopReadingOn(_audit.StopReading).WithCancellation(_second.Token);
        pipeline = _audit.MaxFailures is { } count ? pipeline.MaxFailures(count) : pipeline;
        pipeline = _audit.MaxRate is var (rate, afterItems) ? pipeline.MaxFailureRate(rate, afterItems) : pipeline;
        pipeline = _world.OneIn(2) ? pipeline.WithProgress(new InlineProgress(OnProgress), _world.Clock) : pipeline;
        return _world.OneIn(3) ? pipeline.Unordered() : pipeline;
    }

    private async Task DrainAsync(AsyncFailable<int> pipeline)
    {
        int terminal = _world.Next(6);

        // An open chunk would wait for the source, and the source for it.
        _audit.SourceFallsSilent = terminal <= 3 && _world.OneIn(2);
        switch (terminal)
        {
            case 0 or 1:
                _ = await pipeline.ForEachAsync(async (x, token) => _audit.Save(await WorkAsync(x, token)), Concurrency(), _token);
                break;
            case 2:
                int last = PickLastOfLoop();
                await foreach (int index in pipeline.AsAsyncEnumerable().WithCancellation(_token))
                {
                    if (index == last)
                    {
                        break;
                    }

                    _audit.Save(index);
                }

                break;
            case 3:
                _ = await pipeline.Peek(_audit.Save).ToBatchAsync(_token);
                break;
            default:
                _audit.SourceMayOverlap = _world.OneIn(2);
                TimeSpan? maxWait = _audit.SourceMayOverlap ? JumpingClock.OneJump : null;
                _ = await pipeline.ForEachChunkAsync(_chunkSize, SaveChunkAsync, _splits, maxWait, _world.Clock, _token);
                break;
        }
    }
}
