using System.Runtime.CompilerServices;

namespace Unfazed;

/// <summary>
/// An async stage with several items in flight. Workers take turns to read upstream, each into the next slot of a bounded window,
/// and the consumer takes finished slots in order. So a finished item is delivered even while a live source is silent.
/// </summary>
internal sealed class ConcurrentCursor<TIn, TOut> : AsyncCursor<TOut>
{
    // Room for the other workers to go on while the oldest item is slow.
    private const int SlotsPerWorker = 4;

    private readonly AsyncCursor<TIn> _upstream;
    private readonly AsyncWork<TIn, TOut> _work;
    private readonly SlotWindow<TOut> _window;
    private readonly WorkerCrew _crew;
    private readonly Signal _consumer = new();
    private bool _hasDeliveredAll;
    private volatile bool _isClosing;

    public ConcurrentCursor(AsyncCursor<TIn> upstream, AsyncWork<TIn, TOut> work, int concurrency)
        : base(upstream.Position.Fork())
    {
        (_upstream, _work) = (upstream, work);
        _window = new(Position, (long)concurrency * SlotsPerWorker);
        _crew = new(concurrency, WorkAsync, () => _window.CanTake);
    }

    public override ValueTask<Pull> NextAsync() => _window.Oldest.IsDone ? new(Deliver()) : DeliverWhenDoneAsync();

    public override async ValueTask CloseAsync()
    {
        _isClosing = true;
        if (!_hasDeliveredAll)
        {
            Position.Run.Stop();
        }

        await _crew.DismissAsync().ConfigureAwait(false);
        foreach (var slot in _window.Undelivered().Where(slot => slot.Outcome == Pull.Failed))
        {
            Position.Run.Leave(slot.Position.Fault!);
        }

        await _upstream.CloseAsync().ConfigureAwait(false);
    }

    [AsyncMethodBuilder(typeof(PoolingAsyncValueTaskMethodBuilder<>))]
    private async ValueTask<Pull> DeliverWhenDoneAsync()
    {
        var done = _consumer.Arm();
        _crew.Call();
        if (_window.Oldest.TryAwait())
        {
            await done.ConfigureAwait(false);
        }

        return Deliver();
    }

    private Pull Deliver()
    {
        var slot = _window.Oldest;
        (var outcome, Current) = (slot.Outcome, slot.Value);
        Position.CopyFrom(slot.Position);
        _hasDeliveredAll = outcome == Pull.End;
        _window.Deliver();
        _crew.Call();
        return outcome;
    }

    private async Task WorkAsync()
    {
        var (signal, token) = (new Signal(), Position.Run.WorkToken);
        for (_crew.Arrive(); !_isClosing;)
        {
            var slot = _window.TryTake();
            if (slot is null)
            {
                await _crew.Park(signal).ConfigureAwait(false);
                _crew.Arrive();
                continue;
            }

            slot.Outcome = token.IsCancellationRequested ? Pull.End : await _upstream.NextAsync().ConfigureAwait(false);
            slot.Position.CopyFrom(_upstream.Position);
            var item = _upstream.Current;

            // After the last item the turn is kept, so that nobody reads again.
            if (slot.Outcome != Pull.End && !slot.EndsRun)
            {
                _window.EndTurn();
                _crew.Call();
            }

            if (slot.Outcome == Pull.Value)
            {
                try
                {
                    token.ThrowIfCancellationRequested();
                    await _work.Effect(item, token).ConfigureAwait(false);
                    slot.Value = await _work.Value(item, token).ConfigureAwait(false);
                    slot.Outcome = await _work.Test(item, token).ConfigureAwait(false) ? Pull.Value : Pull.Skip;
                }
                catch (Exception e)
                {
                    slot.Outcome = slot.Position.FailCaught(e);
                }
            }

            Complete(slot);
        }
    }

    private void Complete(Slot<TOut> slot)
    {
        if (slot.EndsRun)
        {
            // At once, not in its turn: an earlier item may be waiting for nothing but cancellation.
            Position.Run.Stop(slot.Position.Fault);
        }

        if (slot.Complete())
        {
            _consumer.Set();
        }
    }
}
