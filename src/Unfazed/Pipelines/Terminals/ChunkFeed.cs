using System.Runtime.CompilerServices;

namespace Unfazed;

/// <summary>
/// <c>ForEachChunk</c>. A step hands on one failure, or makes one call, or reads one value, in that order of need. So no two of them
/// overlap, and a failure from upstream does not wait for the open chunk.
/// </summary>
internal abstract class ChunkFeed<T>(Tap<T> upstream, Chunk<T> chunk) : Feed(upstream.Run)
{
    private bool _readsNoMore;
    private Fault? _sourceFailure;

    protected enum Need
    {
        Nothing,
        Call,
        Read,
        End,
    }

    protected Feed Upstream => upstream.Feed;

    protected Chunk<T> Chunk => chunk;

    /// <summary>Makes a waiting failure that of this step, or says what else the step must do.</summary>
    protected Need Prepare()
    {
        if (chunk.TakeFailure() is { } fault)
        {
            Adopt(new(fault.Ticket, fault));
            return Need.Nothing;
        }

        if (chunk.IsCallDue || !_readsNoMore)
        {
            return chunk.IsCallDue ? Need.Call : Need.Read;
        }

        return DeliverLast(ref _sourceFailure) ? Need.Nothing : Need.End;
    }

    protected void Receive(bool hasRead)
    {
        Option<T> maybe = default;
        var piece = hasRead ? upstream.Take(out maybe) : default;
        if (!hasRead || piece.IsSourceFailure)
        {
            _readsNoMore = true;
            _sourceFailure = piece.Fault;
            chunk.Seal();
        }
        else if (maybe.TryGetValue(out var value))
        {
            chunk.Add(value, piece.Ticket!);
        }
        else
        {
            Adopt(piece);
        }
    }

    protected void LeaveFailures()
    {
        chunk.LeaveWith(Run);
        if (_sourceFailure is not null)
        {
            Run.Leave(_sourceFailure);
        }
    }
}

internal sealed class SyncChunkFeed<T>(Tap<T> upstream, Chunk<T> chunk, Action<IReadOnlyList<T>> action) : ChunkFeed<T>(upstream, chunk)
{
    public override void Close()
    {
        LeaveFailures();
        Upstream.Close();
    }

    protected override bool Move()
    {
        var need = Prepare();
        if (need == Need.Read)
        {
            Receive(Upstream.Step());
        }
        else if (need == Need.Call)
        {
            Call();
        }

        return need != Need.End;
    }

    private void Call()
    {
        try
        {
            UserCode.Call<IReadOnlyList<T>>(action, Chunk.CopyDue());
        }
        catch (Exception e) when (Run.Catch(e, isCovered: true, Chunk.FirstTicket.Index, Chunk.FirstTicket.Item) is { } fault)
        {
            Chunk.Fail(fault.Caught());
            return;
        }

        Chunk.Succeed();
    }
}

/// <param name="upstream">The stages before it.</param>
/// <param name="chunk">Empty.</param>
/// <param name="call">The action.</param>
/// <param name="maxWait">How long a chunk's first value may wait for the rest.</param>
internal sealed class AsyncChunkFeed<T>(Tap<T> upstream, Chunk<T> chunk, ActionCall<IReadOnlyList<T>> call, CallTimeout? maxWait)
    : ChunkFeed<T>(upstream, chunk), IAsyncDisposable
{
    private CancellationTokenSource? _waited;

    public override async ValueTask CloseAsync()
    {
        _waited?.Dispose();
        LeaveFailures();
        await call.DisposeAsync().ConfigureAwait(false);
        await Upstream.CloseAsync().ConfigureAwait(false);
    }

    ValueTask IAsyncDisposable.DisposeAsync() => CloseAsync();

    [AsyncMethodBuilder(typeof(PoolingAsyncValueTaskMethodBuilder<>))]
    protected override async ValueTask<bool> MoveAsync(CancellationToken wake)
    {
        var need = Prepare();
        if (need == Need.Read)
        {
            Receive(await Upstream.StepAsync(_waited?.Token ?? default).ConfigureAwait(false));
            SealIfWaitedEnough();
        }
        else if (need == Need.Call)
        {
            _waited?.Dispose();
            _waited = null;
            try
            {
                await call.Start(Chunk.CopyDue());
                Chunk.Succeed();
            }
            catch (Exception e)
            {
                Chunk.Fail(call.Judge(e));
            }
        }

        return need != Need.End;
    }

    private void SealIfWaitedEnough()
    {
        if (maxWait is null || Chunk.IsEmpty)
        {
            return;
        }

        _waited ??= new(maxWait.Length, maxWait.Clock);
        if (_waited.IsCancellationRequested)
        {
            Chunk.Seal();
        }
    }
}
