using System.Runtime.CompilerServices;

namespace Unfazed;

/// <summary>A source that may keep the run waiting.</summary>
internal abstract class AsyncSourceFeed<T>(PipelineRun run, Sink<T> next) : SourceFeed<T>(run, next)
{
    // A read that an earlier step was woken from.
    private Task<bool>? _pendingRead;

    public sealed override async ValueTask CloseAsync()
    {
        if (_pendingRead is not null)
        {
            Run.Stop();
            await LeavingFailureAsync(new(_pendingRead)).ConfigureAwait(false);
        }

        await LeavingFailureAsync(DisposeReaderAsync()).ConfigureAwait(false);
    }

    protected abstract ValueTask<bool> MoveNextAsync(CancellationToken token);

    protected abstract bool PushCurrent();

    protected virtual ValueTask DisposeReaderAsync() => default;

    [AsyncMethodBuilder(typeof(PoolingAsyncValueTaskMethodBuilder<>))]
    protected sealed override async ValueTask<bool> MoveAsync(CancellationToken wake)
    {
        try
        {
            do
            {
                if (_pendingRead is null && !Run.MayRead())
                {
                    return false;
                }

                if (wake.CanBeCanceled)
                {
                    _pendingRead ??= MoveNextAsync(Run.Tokens.ForSource).AsTask();
                    await ((Task)_pendingRead).WaitAsync(wake).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
                    if (!_pendingRead.IsCompleted)
                    {
                        return true;
                    }
                }

                if (!await FinishReadAsync().ConfigureAwait(false))
                {
                    return false;
                }
            }
            while (Skips());

            return PushCurrent();
        }
        catch (Exception e)
        {
            return FailSource(e);
        }
    }

    private ValueTask<bool> FinishReadAsync()
    {
        var pending = _pendingRead;
        _pendingRead = null;
        return pending is null ? MoveNextAsync(Run.Tokens.ForSource) : new(pending);
    }

    private async ValueTask LeavingFailureAsync(ValueTask step)
    {
        try
        {
            await step.ConfigureAwait(false);
        }
        catch (Exception e)
        {
            Run.Leave(e, ticket: null);
        }
    }
}

internal sealed class AsyncSequencePlan<T>(IAsyncEnumerable<T> source, ErrorPolicy policy) : SourcePlan<T>(policy)
{
    public override Feed Open(PipelineRun run, Sink<T> next) => new Reader(source, run, next);

    private sealed class Reader(IAsyncEnumerable<T> source, PipelineRun run, Sink<T> next) : AsyncSourceFeed<T>(run, next)
    {
        private IAsyncEnumerator<T>? _items;

        protected override ValueTask<bool> MoveNextAsync(CancellationToken token) =>
            (_items ??= source.GetAsyncEnumerator(token)).MoveNextAsync();

        protected override bool PushCurrent() => PushItem(_items!.Current);

        protected override ValueTask DisposeReaderAsync() => Cleanup.DisposeAsync(_items, passing: null);
    }
}

internal sealed class AsyncCursorPlan<T>(Func<CancellationToken, ValueTask<bool>> moveNext, RowReader<T> row, ErrorPolicy policy)
    : SourcePlan<T>(policy)
{
    public override Feed Open(PipelineRun run, Sink<T> next) => new Reader(moveNext, row, run, next);

    private sealed class Reader(Func<CancellationToken, ValueTask<bool>> moveNext, RowReader<T> row, PipelineRun run, Sink<T> next)
        : AsyncSourceFeed<T>(run, next)
    {
        protected override ValueTask<bool> MoveNextAsync(CancellationToken token) => moveNext(token);

        protected override bool PushCurrent() => PushRow(row);
    }
}
