namespace Unfazed.Tests.FaultInjection;

internal sealed partial class AuditedRun
{
    public void Run()
    {
        using var inRegion = _world.EnterRegion(out var region);
        var pipeline = WithSettings(WithStages(SyncSource(), _world.Next(4))).OnFailure(LastHandler).OnEnd(OnEnd).WithCancellation(_token);
        var thrown = Record.Exception(() => Drain(pipeline));
        if (End(thrown, region))
        {
            throw thrown.Rethrow();
        }
    }

    private Failable<int> SyncSource()
    {
        IEnumerable<int> source = Source();
        int kind = PickSourceKind();
        var cursor = new Cursor(this);
        var pipeline = kind switch
        {
            0 => source.AsFailable(_policy, label: Label),
            1 => source.AsFailable(_policy, onFailure: OnFailedItem),
            2 or 3 => Failable.Read(cursor.MoveNext, cursor.Read, _policy, cursor.Item),
            _ => source.AsFailable(_policy),
        };
        _isParallel = _world.OneIn(3);
        _audit.IsConcurrent |= _isParallel;
        return pipeline.InParallel(_isParallel ? 2 + _world.Next(2) : 1);
    }

    private int PickSourceKind()
    {
        int kind = _world.Next(5);
        (_isLabelled, _mayLackItem) = (kind == 0, kind == 2);
        return kind;
    }

    private int PickStage(int kinds)
    {
        int kind = _world.Next(kinds);
        _audit.MayEndEarly |= kind is 0 or 1;
        _audit.HasSeveralValuesPerItem |= kind is 2 or 3;
        return kind;
    }

    private Failable<int> WithStages(Failable<int> pipeline, int count) => count == 0 ? pipeline : WithStages(
        PickStage(11) switch
        {
            0 => pipeline.Take(_world.Next(5)),
            1 => pipeline.TakeWhile(x => Work(x) < 3),
            2 => pipeline.SelectMany(x => Elements(Work(x))),
            3 => pipeline.SelectMany(Elements, (_, element) => Work(element)),
            4 => pipeline.Peek(CountOut).Skip(1).Peek(CountIn),
            5 => pipeline.SkipWhile(x => !Keeps(Work(x))),
            6 => pipeline.Peek(CountOut).DistinctBy(x => x / 2).Peek(CountIn),
            7 => pipeline.Where((x, _) => Keeps(Work(x))),
            8 => pipeline.Bind(x => Result.Try(() => Work(x))),
            9 => pipeline.Select((x, _) => Work(x)),
            _ => pipeline.Select(Work),
        },
        count - 1);

    // On a sync pipeline, before it turns async too: a setting holds wherever it stands.
    private Failable<int> WithSettings(Failable<int> pipeline)
    {
        PickSettings();
        pipeline = pipeline.StartAt(_audit.StartAt).StopReadingOn(_audit.StopReading).WithCancellation(_second.Token);
        pipeline = _audit.MaxFailures is { } count ? pipeline.MaxFailures(count) : pipeline;
        pipeline = _audit.MaxRate is var (rate, afterItems) ? pipeline.MaxFailureRate(rate, afterItems) : pipeline;
        pipeline = _world.OneIn(2) ? pipeline.WithProgress(new InlineProgress(OnProgress), _world.Clock) : pipeline;
        return _world.OneIn(3) ? pipeline.Unordered() : pipeline;
    }

    private void PickSettings()
    {
        _audit.StartAt = _world.OneIn(4) ? _world.Next(4) : 0;
        _audit.StopReading = _world.OneIn(4) ? _stopReading.Token : default;
        _audit.MaxFailures = _world.OneIn(6) ? _world.Next(3) : null;
        _audit.MaxRate = _world.OneIn(4) ? (_world.Next(3) / 8.0, _world.Next(9)) : null;
    }

    private void Drain(Failable<int> pipeline)
    {
        switch (_world.Next(4))
        {
            case 0:
                _ = pipeline.ForEach(x => _audit.Save(Work(x)));
                break;
            case 1:
                int last = PickLastOfLoop();
                foreach (int index in pipeline.AsEnumerable().TakeWhile(index => index != last))
                {
                    _audit.Save(index);
                }

                break;
            default:
                _ = pipeline.ForEachChunk(_chunkSize, SaveChunk, _splits);
                break;
        }
    }

    private int PickLastOfLoop()
    {
        int last = _world.Next(12);
        _audit.MayEndEarly |= last < _length;
        return last;
    }
}
