using System.Runtime.CompilerServices;

namespace Unfazed;

/// <summary>
/// An async stage with several items in flight. Workers take turns to read upstream, and each then works on what it has read. So nothing
/// is read that cannot start, and a finished item is delivered even while a live source is silent.
/// </summary>
/// <remarks>One lock guards the window, the crew and the fields here. No user code runs under it.</remarks>
internal sealed class ConcurrentFeed<TIn, TOut> : Feed<TOut>
{
    // Most reads are over sooner than a worker could park and wake.
    private const int SpinsForTurn = 30;

    private readonly Lock _gate = new();
    private readonly Tap<TIn> _upstream;
    private readonly Func<PipelineRun, AsyncCall<TIn, TOut>> _newCall;
    private readonly SlotWindow<TOut> _window;
    private readonly WorkerCrew _crew;
    private readonly Signal _consumer = new();
    private bool _isConsumerWaiting;
    private volatile bool _isReading;
    private bool _readsNoMore;
    private Fault? _sourceFailure;

    public ConcurrentFeed(Tap<TIn> upstream, Func<PipelineRun, AsyncCall<TIn, TOut>> newCall, int concurrency, Sink<TOut> next)
        : base(upstream.Run, next)
    {
        _upstream = upstream;
        _newCall = newCall;
        _window = new(concurrency, isOrdered: !Run.Settings.IsUnordered, valuesAreKept: next.KeepsEveryValue);
        _crew = new(concurrency, WorkAsync);
        Run.Ledger.IsShared = true;
    }

    private bool CanRead => !_isReading && !_readsNoMore && _window.HasRoom;

    private bool IsFinished => _readsNoMore && !_isReading && _window.IsEmpty;

    public override async ValueTask CloseAsync()
    {
        bool wasFinished;
        Task workers;
        lock (_gate)
        {
            wasFinished = IsFinished;
            _readsNoMore = true;
            workers = _crew.DismissAsync();
        }

        if (!wasFinished)
        {
            Run.Stop();
        }

        await workers.ConfigureAwait(false);
        foreach (var fault in _window.UndeliveredFaults.Append(_sourceFailure).OfType<Fault>())
        {
            Run.Leave(fault);
        }

        await _upstream.Feed.CloseAsync().ConfigureAwait(false);
    }

    [AsyncMethodBuilder(typeof(PoolingAsyncValueTaskMethodBuilder<>))]
    protected override async ValueTask<bool> MoveAsync(CancellationToken wake)
    {
        if (!TryTake(mayWait: true, out var slot, out var woken))
        {
            using (wake.UnsafeRegister(static self => ((ConcurrentFeed<TIn, TOut>)self!).InterruptConsumer(), this))
            {
                await woken.ConfigureAwait(false);
            }

            TryTake(mayWait: false, out slot, out _);
        }

        if (slot is not { } taken)
        {
            return false;
        }

        Adopt(taken.Piece);
        Push(taken.Value);
        return true;
    }

    /// <summary>Gives the next slot, an empty one if there is none yet, or null at the end. False if the consumer should wait.</summary>
    private bool TryTake(bool mayWait, out Slot<TOut>? slot, out ValueTask woken)
    {
        woken = default;
        lock (_gate)
        {
            slot = default(Slot<TOut>);
            if (_window.CanDeliver)
            {
                slot = _window.Deliver();
            }
            else if (IsFinished)
            {
                slot = _sourceFailure is null ? null : new(new(Ticket: null, _sourceFailure), default);
                _sourceFailure = null;
            }
            else if (mayWait)
            {
                woken = _consumer.Arm();
                _isConsumerWaiting = true;
            }

            CallWorker();
            return !_isConsumerWaiting;
        }
    }

    private async Task WorkAsync()
    {
        var signal = new Signal();
        var context = ExecutionContext.Capture();
        var call = _newCall(Run);
        for (var turn = TryTakeTurn(signal, wasCalled: true, out var parked); turn != Turn.Dismissed; turn = TryTakeTurn(signal, turn == Turn.Parked, out parked))
        {
            if (turn == Turn.Parked)
            {
                await parked.ConfigureAwait(false);
                continue;
            }

            Option<TIn> maybe = default;
            bool hasRead = !Run.IsStopRequested && await _upstream.Feed.StepAsync().ConfigureAwait(false);
            var piece = hasRead ? _upstream.Take(out maybe) : default;
            if (EndTurn(hasRead, piece) is not { } place)
            {
                continue;
            }

            Option<TOut> value = default;
            try
            {
                if (maybe.TryGetValue(out var item))
                {
                    value = await call.Start(item);
                }
            }
            catch (Exception e)
            {
                piece = Piece.Of(piece.Ticket, call.Judge(e));
            }

            // What a lambda has put in an AsyncLocal belongs to its item.
            if (context is not null)
            {
                ExecutionContext.Restore(context);
            }

            Finish(place, new(piece, value));
        }

        await call.DisposeAsync().ConfigureAwait(false);
    }

    private Turn TryTakeTurn(Signal signal, bool wasCalled, out ValueTask parked)
    {
        for (int spins = 0; _isReading && spins < SpinsForTurn; spins++)
        {
            Thread.SpinWait(1);
        }

        parked = default;
        lock (_gate)
        {
            if (wasCalled)
            {
                _crew.Arrive();
            }

            if (_readsNoMore)
            {
                return Turn.Dismissed;
            }

            if (!CanRead)
            {
                parked = _crew.Park(signal);
                return Turn.Parked;
            }

            _isReading = true;
            return Turn.Taken;
        }
    }

    /// <summary>Gives what was read its place in the window. Null if the source has ended or failed.</summary>
    private LinkedListNode<Slot<TOut>>? EndTurn(bool hasRead, Piece piece)
    {
        lock (_gate)
        {
            _isReading = false;
            _readsNoMore |= !hasRead || piece.EndsRun;
            if (hasRead && !piece.IsSourceFailure)
            {
                var place = _window.Begin();
                CallWorker();
                return place;
            }

            _sourceFailure = piece.Fault;
            WakeConsumerIf(IsFinished);
            return null;
        }
    }

    private void Finish(LinkedListNode<Slot<TOut>> place, Slot<TOut> outcome)
    {
        if (outcome.Piece.EndsRun)
        {
            // At once, not in its turn: an earlier item may be waiting for nothing but cancellation.
            Run.Stop(outcome.Piece.Fault);
        }

        lock (_gate)
        {
            _window.Finish(place, outcome);
            WakeConsumerIf(_window.CanDeliver || IsFinished || Run.IsWatched);
        }
    }

    private void CallWorker()
    {
        if (CanRead)
        {
            _crew.Call();
        }
    }

    private void InterruptConsumer()
    {
        lock (_gate)
        {
            WakeConsumerIf(true);
        }
    }

    private void WakeConsumerIf(bool hasReason)
    {
        if (_isConsumerWaiting && hasReason)
        {
            _isConsumerWaiting = false;
            _consumer.Set();
        }
    }

    private enum Turn
    {
        Taken,
        Parked,
        Dismissed,
    }
}
