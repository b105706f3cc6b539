namespace Unfazed.Tests.FaultInjection;

/// <summary>One random pipeline with every kind of stage and setting, under a <see cref="RunAudit"/>. This part has its lambdas.</summary>
internal sealed partial class AuditedRun : IDisposable
{
    private readonly World _world;
    private readonly CancellationToken _token;
    private readonly RunAudit _audit;
    private readonly SecondToken _second;
    private readonly CancellationTokenSource _stopReading = new();
    private readonly ErrorPolicy _policy;
    private readonly int _length;
    private readonly int _chunkSize;
    private readonly bool _splits;
    private Exception _splitFailure;
    private bool _isLabelled;
    private bool _mayLackItem;
    private bool _isParallel;

    public AuditedRun(World world, Func<Action<Exception>, ErrorPolicy> newPolicy, CancellationToken token)
    {
        (_world, _token) = (world, token);
        (_length, _chunkSize, _splits) = (world.Next(9), 1 + world.Next(4), world.OneIn(2));
        _audit = new(world, _length);
        _second = new(world, token);
        _policy = newPolicy(failure =>
        {
            Handler("handler");
            world.Saw(failure);
        });
    }

    public required Action Child { get; init; }

    public required Func<CancellationToken, Task> AsyncChild { get; init; }

    public void Dispose()
    {
        _second.Dispose();
        _stopReading.Dispose();
    }

    private FaultySource Source() => new(_world, _length) { Give = _audit.Take, During = _audit.InSource, Silence = _audit.SilenceAsync };

    private FaultySource Elements(int index) => new(_world, _world.Next(3))
    {
        Give = _ => _audit.Count(index, 1),
        During = () => _audit.InLambda(index),
        Finished = () => _audit.Count(index, -1),
    };

    private void MaybeStop()
    {
        if (_audit.StopReading.CanBeCanceled && _world.OneIn(6))
        {
            _stopReading.Cancel();
        }

        _second.MaybeFire();
    }

    private int Work(int index)
    {
        using var inside = _audit.InLambda(index);
        try
        {
            MaybeStop();
            Child();
            return index;
        }
        catch (Exception e) when (_audit.NoteThrow(e, index))
        {
            throw;
        }
    }

    private async ValueTask<int> WorkAsync(int index, CancellationToken token)
    {
        using var inside = _audit.InLambda(index);
        try
        {
            MaybeStop();
            await AsyncChild(token);
            return index;
        }
        catch (Exception e) when (_audit.NoteThrow(e, index))
        {
            throw;
        }
    }

    private bool Keeps(int index)
    {
        bool keeps = !_world.OneIn(3);
        _audit.Count(index, keeps ? 0 : -1);
        return keeps;
    }

    // Around a stage that drops values with no lambda to tell which.
    private void CountOut(int index) => _audit.Count(index, -1);

    private void CountIn(int index) => _audit.Count(index, 1);

    private void SaveChunk(IReadOnlyList<int> chunk)
    {
        BeginChunk(chunk);
        try
        {
            Work(chunk[0]);
        }
        catch (Exception e) when (NoteFailedChunk(chunk, e))
        {
        }

        chunk.ToList().ForEach(_audit.Save);
    }

    private async Task SaveChunkAsync(IReadOnlyList<int> chunk, CancellationToken token)
    {
        BeginChunk(chunk);
        try
        {
            await WorkAsync(chunk[0], token);
        }
        catch (Exception e) when (NoteFailedChunk(chunk, e))
        {
        }

        chunk.ToList().ForEach(_audit.Save);
    }

    private void BeginChunk(IReadOnlyList<int> chunk)
    {
        _world.Expect(chunk.Count >= 1 && chunk.Count <= _chunkSize, "A chunk has the wrong size", chunk.Count);

        // A stated limit: the exceptions that a split gets past are not reported.
        if (_splitFailure is not null)
        {
            _world.Caught(_splitFailure);
            _splitFailure = null;
        }
    }

    private bool NoteFailedChunk(IReadOnlyList<int> chunk, Exception exception)
    {
        if (_splits && chunk.Count > 1)
        {
            _splitFailure = exception;
            return false;
        }

        // An item fails once, however many values it has in the chunk.
        foreach (var values in chunk.GroupBy(index => index))
        {
            _audit.Count(values.Key, 1 - values.Count());
        }

        return false;
    }

    private void Handler(string site, long? index = null)
    {
        using var inside = _audit.InHandler(index);
        _world.Point(site);
    }

    private object Label(int index)
    {
        Handler("label", index);
        return -index;
    }

    private void OnFailedItem(int index, Exception exception)
    {
        Handler("onFailure", index);
        _world.Saw(exception);
    }

    private void LastHandler(Failure failure)
    {
        Handler("OnFailure", failure.Index);
        NoteHandled(failure);
    }

    private async Task LastHandlerAsync(Failure failure, CancellationToken token)
    {
        using var inside = _audit.InHandler(failure.Index);
        await Jobs.MaybeYield(_world);
        _world.ClientPoint("OnFailureAsync", token);
        NoteHandled(failure);
    }

    private void NoteHandled(Failure failure)
    {
        int index = (int)failure.Index;
        _world.Expect(failure.Item is null ? _mayLackItem : failure.Item.Equals(index), "A failure has another's item", failure.Item);
        _world.Expect(Equals(failure.Label, _isLabelled ? -index : null), "A failure has the wrong label", failure.Label);
        _world.Saw(failure.Exception);
        _audit.NoteHandled(failure);
    }

    private void OnProgress(Report report)
    {
        _audit.CheckProgress(report);
        Handler("progress");
    }

    private void OnEnd(Report report)
    {
        using var inside = _audit.InHandler();
        _audit.NoteEnd(report);
        _world.Point("OnEnd");
    }

    /// <summary>Whether the exception is for the caller, and not the second token's.</summary>
    private bool End(Exception thrown, Region region)
    {
        _audit.CheckEnding(thrown);

        region.IsDiscarded = _isParallel && _audit.MayEndEarly && thrown is null;
        if (thrown is not null && _second.Explains(thrown))
        {
            _second.Catch(thrown);
            return false;
        }

        return thrown is not null;
    }

    /// <summary>A reader of the source's numbers, in the shape that <c>Failable.Read</c> takes.</summary>
    private sealed class Cursor(AuditedRun run)
    {
        private int _row = -1;

        public Func<object> Item => run._mayLackItem ? null : ReadItem;

        public bool MoveNext()
        {
            using var inside = run._audit.InSource();
            return Move(default);
        }

        public async Task<bool> MoveNextAsync(CancellationToken token)
        {
            using var inside = run._audit.InSource();
            await Jobs.MaybeYield(run._world);
            await (_row + 1 == run._length ? run._audit.SilenceAsync(token) : Task.CompletedTask);
            return Move(token);
        }

        public int Read() => run.Work(_row);

        private object ReadItem()
        {
            using var inside = run._audit.InLambda(_row);
            run._world.Point("item");
            return _row;
        }

        private bool Move(CancellationToken token)
        {
            run._world.ClientPoint("MoveNext", token);
            return ++_row < run._length && run._audit.Take(_row) == _row;
        }
    }
}
