namespace Unfazed.Soak;

/// <summary>The pipeline's lambdas: a database, a service that looks items up, and one that stores them in bulk.</summary>
internal sealed class Backend(Workload workload, Audit audit)
{
    private const int PageSize = 500;

    private readonly Service _database = new(workload.OutagesOf(0));
    private readonly Service _lookup = new(workload.OutagesOf(1));
    private readonly Service _store = new(workload.OutagesOf(2));
    private readonly TaskCompletionSource _freed = new(TaskCreationOptions.RunContinuationsAsynchronously);

    public Service[] Services => [_database, _lookup, _store];

    public async Task<int[]> FetchAsync(int after, CancellationToken token)
    {
        await Task.Yield();
        _database.ThrowIfDown(after);
        audit.NoteRead(after + 1);
        if (after >= workload.FreedAt)
        {
            _freed.TrySetResult();
        }

        return [.. Enumerable.Range(after + 1, Math.Min(PageSize, workload.Items - after - 1))];
    }

    public async ValueTask<int> LookUpAsync(int id, CancellationToken token)
    {
        audit.Lookups.Enter([id]);
        try
        {
            _lookup.ThrowIfDown(id);
            if (id == workload.Stuck)
            {
                await _freed.Task.WaitAsync(token);
            }
            else if (id % 4 == 0)
            {
                await Task.Yield();
            }

            return audit.Lookups.Answer(id, workload.OfLookup(id)) is { } error ? throw error : id;
        }
        finally
        {
            audit.Lookups.Leave([id]);
        }
    }

    public async Task<Result<int>[]> StoreAsync(IReadOnlyList<int> chunk, CancellationToken token)
    {
        int[] ids = [.. chunk];
        audit.Expect(ids.Sum(workload.WeightOf) <= Workload.MaxWeight, "A chunk is too heavy", ids[0]);
        audit.Stores.Enter(ids);
        try
        {
            await Task.Yield();
            _store.ThrowIfDown(ids[0]);
            return Array.ConvertAll(
                ids, id => audit.Stores.Answer(id, workload.OfStore(id)) is { } error ? Result.Failure<int>(error) : Result.Success(id));
        }
        finally
        {
            audit.Stores.Leave(ids);
        }
    }

    public async Task DeadLetterAsync(Failure failure, CancellationToken token)
    {
        await Task.Yield();
        _database.ThrowIfDown(failure.Index);
        audit.NoteDeadLetter((int)failure.Index);
    }

    public async Task SaveCheckpointAsync(int id, CancellationToken token)
    {
        await Task.Yield();
        _database.ThrowIfDown(id);
        audit.NoteCheckpoint(id);
    }
}
