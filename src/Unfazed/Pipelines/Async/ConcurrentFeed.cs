using System.Runtime.CompilerServices;

namespace Unfazed;

/// <summary>
/// An async stage with several items in flight. Workers take turns to read upstream, and each then works on what it has read. So nothing
/// is read that cannot start, and a finished item is delivered even while a live source is silent.
/// </summary>
/// <remarks>One gate guards the window, the crew and the fields here. No user code runs inside it.</remarks>
internal sealed class ConcurrentFeed<TIn, TOut> : Feed<TOut>
{
    // Most reads are over sooner than a worker could park and wake.
    private const int SpinsForTurn = 30;

    private readonly Tap<TIn> _upstream;
    private readonly Func<PipelineRun, AsyncCall<TIn, TOut>> _newCall;
    private readonly WorkerCrew _crew;
    private readonly Signal _consumer = new();

    // Structs, so that what the threads pass between them lies in few cache lines.
    private SpinGate _gate;
    private SlotWindow<TOut> _window;
    private bool _isConsumerWaiting;
    private bool _hasNewsForWatchers;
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

    private enum Turn
    {
        Taken,
        Parked,
        Dismissed,
    }

    private bool CanRead => !_isReading && !_readsNoMore && _window.HasRoom;

    private bool IsFinished => _readsNoMore && !_isReading && _window.IsEmpty;

    public override async ValueTask CloseAsync()
    {
        var workers = Dismiss(out bool wasFinished);
        if (!wasFinished)
        {
            Run.Stop();
        }

        await workers.ConfigureAwait(false);
        foreach (var fault in _window.UndeliveredFaults().Append(_sourceFailure).OfType<Fault>())
        {
            Run.Leave(fault);
        }

        await _upstream.Feed.CloseAsync().ConfigureAwait(false);
    }

    protected override ValueTask<bool> MoveAsync(CancellationToken wake) =>
        TryMove(mayWait: true) is { } hasMoved ? new(hasMoved) : MoveWhenWokenAsync(wake);

    [AsyncMethodBuilder(typeof(PoolingAsyncValueTaskMethodBuilder<>))]
    private async ValueTask<bool> MoveWhenWokenAsync(CancellationToken wake)
    {
        using (wake.UnsafeRegister(static self => ((ConcurrentFeed<TIn, TOut>)self!).InterruptConsumer(), this))
        {
            await _consumer.WaitAsync().ConfigureAwait(false);
        }

        return TryMove(mayWait: false) ?? true;
    }

    /// <summary>Delivers the next slot. False at the end, and null if there is none yet.</summary>
    private bool? TryMove(bool mayWait)
    {
        Slot<TOut> slot;
        using (SpinGate.Enter(ref _gate))
        {
            if (!_window.CanDeliver)
            {
                if (IsFinished)
                {
                    return DeliverLast(ref _sourceFailure);
                }

                // An item that finished after the run's last look found no consumer to wake. A step that gives nothing shows it.
                if (_hasNewsForWatchers)
                {
                    _hasNewsForWatchers = false;
                    CallWorker();
                    return true;
                }

                _isConsumerWaiting = mayWait;
                _consumer.Arm();
                CallWorker();
                return null;
            }

            slot = _window.Deliver();
            CallWorker();
        }

        Adopt(slot.Piece);
        Push(slot.Value);
        return true;
    }

    private async Task WorkAsync()
    {
        var signal = new Signal();
        var context = ExecutionContext.Capture();
        var call = _newCall(Run);
        var turn = TakeTurn(signal);
        while (turn != Turn.Dismissed)
        {
            if (turn == Turn.Parked)
            {
                await signal.WaitAsync().ConfigureAwait(false);
                turn = TakeTurn(signal);
                continue;
            }

            Option<TIn> maybe = default;
            bool hasRead = !Run.IsStopRequested && await _upstream.Feed.StepAsync().ConfigureAwait(false);
            var piece = hasRead ? _upstream.Take(out maybe) : default;
            if (EndTurn(hasRead, piece) is not { } place)
            {
                break;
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

            turn = FinishAndTakeTurn(place, new(piece, value), signal);
        }

        await call.DisposeAsync().ConfigureAwait(false);
    }

    /// <summary>For a worker that has just been started or woken.</summary>
    private Turn TakeTurn(Signal signal)
    {
        using (EnterForTurn())
        {
            _crew.Arrive();
            return TakeTurnOrPark(signal);
        }
    }

    private Turn FinishAndTakeTurn(Place<TOut> place, Slot<TOut> outcome, Signal signal)
    {
        if (outcome.Piece.EndsRun)
        {
            // At once, not in its turn: an earlier item may be waiting for nothing but cancellation.
            Run.Stop(outcome.Piece.Fault);
        }

        using (EnterForTurn())
        {
            _window.Finish(place, outcome);
            _hasNewsForWatchers = Run.IsWatched;
            WakeConsumerIf(_window.CanDeliver || IsFinished || _hasNewsForWatchers);
            return TakeTurnOrPark(signal);
        }
    }

    private SpinGate.Scope EnterForTurn()
    {
        for (int spins = 0; _isReading && spins < SpinsForTurn; spins++)
        {
            Thread.SpinWait(1);
        }

        return SpinGate.Enter(ref _gate);
    }

    private Turn TakeTurnOrPark(Signal signal)
    {
        if (CanRead)
        {
            _isReading = true;
            return Turn.Taken;
        }

        if (_readsNoMore)
        {
            return Turn.Dismissed;
        }

        _crew.Park(signal);
        return Turn.Parked;
    }

    /// <summary>Gives what was read its place in the window. Null if the source has ended or failed.</summary>
    private Place<TOut>? EndTurn(bool hasRead, Piece piece)
    {
        using (SpinGate.Enter(ref _gate))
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

    private Task Dismiss(out bool wasFinished)
    {
        using (SpinGate.Enter(ref _gate))
        {
            wasFinished = IsFinished;
            _readsNoMore = true;
            return _crew.DismissAsync();
        }
    }

    private void InterruptConsumer()
    {
        using (SpinGate.Enter(ref _gate))
        {
            WakeConsumerIf(true);
        }
    }

    private void CallWorker()
    {
        if (CanRead)
        {
            _crew.Call();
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
}
