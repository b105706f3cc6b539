using System.Runtime.CompilerServices;

namespace Unfazed;

/// <summary>
/// An async stage with several items in flight. Workers take turns to read upstream, each into the next slot of a bounded window,
/// and the consumer takes finished slots in order. So a finished item is delivered even while a live source is silent.
/// </summary>
internal sealed class ConcurrentCursor<TIn, TOut>(AsyncCursor<TIn> upstream, AsyncWork<TIn, TOut> work, int concurrency)
    : AsyncCursor<TOut>(upstream.Position.Fork())
{
    // Room for the other workers to go on while the oldest item is slow.
    private const int SlotsPerWorker = 4;

    private readonly Lock _gate = new();
    private readonly Queue<Slot> _window = [];
    private readonly Stack<Slot> _spareSlots = [];
    private readonly Stack<Signal> _parkedWorkers = [];
    private readonly List<Task> _workers = [];
    private readonly Signal _consumer = new();
    private readonly CancellationToken _token = upstream.Position.Run.WorkToken;
    private bool _consumerWaits;
    private bool _workerIsComing;
    private bool _isReading;
    private bool _hasEnded;

    private bool CanRead => !_hasEnded && !_isReading && _window.Count < (long)concurrency * SlotsPerWorker;

    private bool CanDeliver => _window.TryPeek(out var oldest) ? oldest.IsDone : _hasEnded;

    [AsyncMethodBuilder(typeof(PoolingAsyncValueTaskMethodBuilder<>))]
    public override async ValueTask<Pull> NextAsync()
    {
        Pull pull;
        while (!TryDeliver(out pull, out var wait))
        {
            await wait.ConfigureAwait(false);
        }

        return pull;
    }

    public override async ValueTask CloseAsync()
    {
        lock (_gate)
        {
            End();
        }

        await Task.WhenAll(_workers).ConfigureAwait(false);
        foreach (var slot in _window.Where(slot => slot.Outcome == Pull.Failed))
        {
            Position.Run.Leave(slot.Position.Fault!);
        }

        await upstream.CloseAsync().ConfigureAwait(false);
    }

    private async Task WorkAsync()
    {
        var signal = new Signal();
        Slot? slot = null;
        while (TakeTurn(signal, ref slot, out var parked))
        {
            if (slot is null)
            {
                await parked.ConfigureAwait(false);
                continue;
            }

            slot.Outcome = await upstream.NextAsync().ConfigureAwait(false);
            slot.Position.CopyFrom(upstream.Position);
            var item = upstream.Current;
            FinishReading(slot);
            if (slot.Outcome == Pull.Value)
            {
                try
                {
                    _token.ThrowIfCancellationRequested();
                    await work.Effect(item, _token).ConfigureAwait(false);
                    slot.Value = await work.Value(item, _token).ConfigureAwait(false);
                    slot.Outcome = await work.Test(item, _token).ConfigureAwait(false) ? Pull.Value : Pull.Skip;
                }
                catch (Exception e)
                {
                    slot.Outcome = slot.Position.FailCaught(e);
                }
            }

            if (slot.EndsRun)
            {
                // At once, not in its turn: an earlier item may be waiting for nothing but cancellation.
                Position.Run.Stop(slot.Position.Fault);
            }
        }
    }

    private bool TryDeliver(out Pull pull, out ValueTask wait)
    {
        lock (_gate)
        {
            (pull, wait) = (Pull.End, default);
            bool isReady = CanDeliver;
            if (!isReady)
            {
                _consumerWaits = true;
                wait = _consumer.Arm();
            }
            else if (_window.TryDequeue(out var oldest))
            {
                (pull, Current) = (oldest.Outcome, oldest.Value);
                Position.CopyFrom(oldest.Position);
                _spareSlots.Push(oldest);
            }

            CallWorker();
            return isReady;
        }
    }

    /// <summary>Hands in the worker's finished slot, if it has one, and gives it the next or parks it. False ends the worker.</summary>
    private bool TakeTurn(Signal signal, ref Slot? slot, out ValueTask parked)
    {
        lock (_gate)
        {
            if (slot is null)
            {
                _workerIsComing = false;
            }
            else
            {
                slot.IsDone = true;
            }

            (slot, parked) = (null, default);
            if (_token.IsCancellationRequested)
            {
                End();
            }
            else if (CanRead)
            {
                slot = _spareSlots.TryPop(out var spare) ? spare : new(Position.Fork());
                slot.IsDone = false;
                _window.Enqueue(slot);
                _isReading = true;
            }
            else if (!_hasEnded)
            {
                parked = signal.Arm();
                _parkedWorkers.Push(signal);
            }

            if (_consumerWaits && CanDeliver)
            {
                _consumerWaits = false;
                _consumer.Set();
            }

            return !_hasEnded;
        }
    }

    private void FinishReading(Slot slot)
    {
        lock (_gate)
        {
            _isReading = false;
            if (slot.Outcome == Pull.End || slot.EndsRun)
            {
                End();
            }

            CallWorker();
        }
    }

    // One at a time, and only when there is something to read: each worker that gets an item calls the next.
    private void CallWorker()
    {
        if (!CanRead || _workerIsComing)
        {
            return;
        }

        if (_parkedWorkers.TryPop(out var parked))
        {
            _workerIsComing = true;
            parked.Set();
        }
        else if (_workers.Count < concurrency)
        {
            _workerIsComing = true;
            _workers.Add(Task.Run(WorkAsync));
        }
    }

    private void End()
    {
        _hasEnded = true;
        while (_parkedWorkers.TryPop(out var parked))
        {
            parked.Set();
        }
    }

    private sealed class Slot(Position position)
    {
        public Position Position => position;

        public Pull Outcome { get; set; }

        public TOut Value { get; set; } = default!;

        public bool IsDone { get; set; }

        public bool EndsRun => Outcome == Pull.Failed && position.Fault!.EndsRun;
    }
}
