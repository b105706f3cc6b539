using System.Runtime.CompilerServices;

namespace Unfazed;

/// <summary>What every source does around a read: it skips to the start, lets the run go on meanwhile, and judges a failure.</summary>
internal abstract class SourceFeed<T>(PipelineRun run, Sink<T> next) : Feed<T>(run, upstream: null, next)
{
    private long _skipped;
    private StoredException _error;
    private ExecutionContext? _contextOfRead;
    private SideThread? _sideThread;

    // A read that an earlier step was woken from.
    private Task<bool>? _pendingRead;

    private enum Read
    {
        Item,
        End,
        Failed,
        Woken,
    }

    /// <summary>Whether <see cref="MoveNextAsync"/> is the way to read it.</summary>
    protected virtual bool IsAsync => false;

    /// <summary>Whether a read may wait, and the run may do other things meanwhile.</summary>
    protected virtual bool MayBeOverlapped => true;

    protected bool IsSkipping => _skipped < Run.Settings.FirstIndex;

    /// <summary>For a call that may block for long, and so should take no thread of the pool.</summary>
    protected SideThread SideThread => _sideThread ??= new();

    private TimedWork? Borrower => Run.Timed is { IsLentBySource: true } timed && MayBeOverlapped ? timed : null;

    protected virtual bool MoveNext() => MoveNextAsync().Wait();

    protected virtual ValueTask<bool> MoveNextAsync() => new(MoveNext());

    /// <summary>Gives the step the item that the source stands on. False if the source has ended after all.</summary>
    protected abstract bool PushCurrent();

    /// <summary>For an item that was read while the run ended, and will never be pushed.</summary>
    protected virtual void LeaveCurrent()
    {
    }

    protected virtual ValueTask DisposeReaderAsync() => default;

    protected sealed override bool Move(CancellationToken wake) => Conclude(Detaches(wake) ? ReadAsync(wake).Wait() : ReadHere());

    protected sealed override ValueTask<bool> MoveAsync(CancellationToken wake) =>
        IsAsync || Borrower is not null || Detaches(wake) ? ReadAndPushAsync(wake) : new(Move(wake));

    protected sealed override ValueTask ReleaseAsync()
    {
        if (_pendingRead is not null)
        {
            return ReleaseAfterReadAsync(_pendingRead);
        }

        _sideThread?.Dispose();
        try
        {
            return LeaveFailureAsync(DisposeReaderAsync());
        }
        catch (Exception e)
        {
            LeaveFailure(e);
            return default;
        }
    }

    protected ItemTicket<T> OpenTicket(Option<T> item)
    {
        var ticket = Run.Ledger.Open<T>();
        ticket.Value = item;
        Ticket = ticket;
        return ticket;
    }

    protected bool PushItem(T item)
    {
        OpenTicket(new(item));
        Push(item);
        return true;
    }

    /// <summary>Returns what the step should: false if the source was only told to stop.</summary>
    protected bool FailSource(StoredException error)
    {
        var fault = Run.Judge(error, isCovered: false);
        if (fault.Kind != FaultKind.RequestedStop && Run.Tokens.IsCausedByDrain(fault.Exception))
        {
            Run.Leftovers.AddCarriedBy(fault);
            return false;
        }

        Fail(fault);
        return true;
    }

    /// <summary>The source has said that it has no more. Always false.</summary>
    protected bool NoteEnd()
    {
        Run.Life.WasReadToEnd = Run.MayRead();
        Run.SourceEndedBeforeStart = Run.Life.WasReadToEnd && IsSkipping ? _skipped : null;
        return false;
    }

    // Even an async source may block before it returns its task, so a read that can be left is made on another thread.
    private bool Detaches(CancellationToken wake) => _pendingRead is not null || (wake.CanBeCanceled && MayBeOverlapped);

    private Read ReadHere()
    {
        var borrower = Borrower;
        borrower?.Lend();
        try
        {
            while (Run.MayRead())
            {
                if (Classify(MoveNext()) is { } read)
                {
                    return read;
                }
            }

            return Read.End;
        }
        catch (Exception e)
        {
            _error = StoredException.Caught(e);
            return Read.Failed;
        }
        finally
        {
            borrower?.ReclaimAsync().Wait();
        }
    }

    [AsyncMethodBuilder(typeof(PoolingAsyncValueTaskMethodBuilder<>))]
    private async ValueTask<Read> ReadAsync(CancellationToken wake)
    {
        var borrower = Borrower;
        borrower?.Lend();
        try
        {
            while (_pendingRead is not null || Run.MayRead())
            {
                if (Detaches(wake))
                {
                    _pendingRead ??= IsAsync ? Task.Run(() => MoveNextKeepingContext().AsTask(), CancellationToken.None)
                        : SideThread.Run(() => MoveNextKeepingContext().Wait());
                    await ((Task)_pendingRead).WaitAsync(wake).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
                    if (!_pendingRead.IsCompleted)
                    {
                        return Read.Woken;
                    }
                }

                var pending = _pendingRead;
                _pendingRead = null;
                bool hasMoved = pending is null
                    ? await MoveNextKeepingContext().ConfigureAwait(false)
                    : await pending.ConfigureAwait(false);
                if (Classify(hasMoved) is { } read)
                {
                    return read;
                }
            }

            return Read.End;
        }
        catch (Exception e)
        {
            _error = StoredException.Caught(e);
            return Read.Failed;
        }
        finally
        {
            if (borrower is not null)
            {
                await borrower.ReclaimAsync().ConfigureAwait(false);
            }
        }
    }

    [AsyncMethodBuilder(typeof(PoolingAsyncValueTaskMethodBuilder<>))]
    private async ValueTask<bool> ReadAndPushAsync(CancellationToken wake) => Conclude(await ReadAsync(wake).ConfigureAwait(false));

    // What an iterator has put in an AsyncLocal for an item goes with that item, whichever thread has read it.
    private ValueTask<bool> MoveNextKeepingContext()
    {
        var moving = MoveNextAsync();
        _contextOfRead = ExecutionContext.Capture();
        return moving;
    }

    /// <summary>Null for an item before the start.</summary>
    private Read? Classify(bool hasMoved)
    {
        if (hasMoved && IsSkipping)
        {
            _skipped++;
            return null;
        }

        return hasMoved || NoteEnd() ? Read.Item : Read.End;
    }

    private bool Conclude(Read read)
    {
        if (read != Read.Item)
        {
            return read == Read.Failed ? FailSource(_error) : read == Read.Woken;
        }

        using var ambient = Run.EnterItem(_contextOfRead);
        _contextOfRead = null;
        return PushCurrent();
    }

    private async ValueTask ReleaseAfterReadAsync(Task<bool> read)
    {
        Run.Stop();
        await LeaveFailureAsync(new(read)).ConfigureAwait(false);
        if (read is { IsCompletedSuccessfully: true, Result: true } && !IsSkipping)
        {
            LeaveCurrent();
        }

        _pendingRead = null;
        await ReleaseAsync().ConfigureAwait(false);
    }

    private async ValueTask LeaveFailureAsync(ValueTask step)
    {
        try
        {
            await step.ConfigureAwait(false);
        }
        catch (Exception e)
        {
            LeaveFailure(e);
        }
    }

    private void LeaveFailure(Exception exception)
    {
        if (Run.Tokens.IsCausedByDrain(exception))
        {
            Run.Leftovers.AddCarriedBy(Run.Judge(StoredException.Caught(exception), isCovered: false));
        }
        else
        {
            Run.Leftovers.AddCaught(exception, ticket: null);
        }
    }
}
