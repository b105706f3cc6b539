using System.Collections.Concurrent;
using System.Diagnostics.CodeAnalysis;

namespace Unfazed;

/// <summary>
/// Loads lanes from upstream and delivers their outcomes, both on the calling thread. Where it can, that thread also works on lanes
/// instead of idling, so a busy pool slows a run but cannot stall it.
/// </summary>
[SuppressMessage("Design", "CA1001", Justification = "A feed is released through CloseAsync.")]
internal sealed class ParallelFeed<TIn, TOut>(Tap<TIn> input, Plan<TOut> stages, int threads, Sink<TOut> next)
    : Feed<TOut>(input.Run, input.Feed, next)
{
    private const int ReadAheadPerThread = 16;
    private const int MaxReadAhead = 4096;

    // How soon a run with timed work gets its thread back. A timer could not tell it, since the lanes may be holding the whole pool.
    private static readonly TimeSpan Glance = TimeSpan.FromMilliseconds(25);

    private readonly int _readAhead = (int)Math.Min((long)threads * ReadAheadPerThread, MaxReadAhead);
    private readonly List<Lane<TIn, TOut>> _lanes = [];
    private readonly Stack<Lane<TIn, TOut>> _spares = [];
    private readonly Queue<Lane<TIn, TOut>> _inSourceOrder = [];
    private readonly ConcurrentQueue<Lane<TIn, TOut>> _asFinished = [];
    private CancellationTokenSource? _glance;
    private bool _readsNoMore;
    private Fault? _sourceFailure;

    // Made at the first step, in the context that the lambdas should have.
    private LaneWorkers<TIn, TOut> Workers => field ??= new(Run, WorksToo ? threads - 1 : threads, IsOrdered ? null : _asFinished);

    private bool HasOtherDuties => Run.Timed is not null || Run.Settings.OverlapsSource;

    // Not if one stuck or waiting item would then stop what must go on.
    private bool WorksToo => IsOrdered && !HasOtherDuties && !Run.Settings.RepeatsCalls;

    private int InFlight => _lanes.Count - _spares.Count;

    private bool CanDeliver => IsOrdered ? _inSourceOrder.TryPeek(out var oldest) && oldest.State == LaneState.Done : !_asFinished.IsEmpty;

    protected override ValueTask ReleaseAsync()
    {
        _glance?.Dispose();
        if (InFlight > 0)
        {
            Run.Stop();
            AwaitStartedLanes();
        }

        foreach (var lane in _lanes.Where(lane => lane.State != LaneState.Empty).OrderBy(lane => lane.Piece.Ticket?.Index))
        {
            LeaveUndelivered(lane);
        }

        if (_sourceFailure is not null)
        {
            Run.Leftovers.AttachOnly(_sourceFailure);
        }

        return default;
    }

    protected override bool Move(CancellationToken wake)
    {
        while (!CanDeliver)
        {
            if (Run.IsStopping)
            {
                return false;
            }

            if (!_readsNoMore && !Workers.HasMetEnd && InFlight < Math.Min(_readAhead, Wanted))
            {
                if (!TryLoad(wake))
                {
                    return true;
                }
            }
            else if (InFlight == 0)
            {
                return DeliverLast(ref _sourceFailure);
            }
            else if (!(WorksToo && Workers.TryWork()) && !Workers.WaitUntil(
                static self => self.CanDeliver || self.Run.IsStopping, this, HasOtherDuties ? Glance : Timeout.InfiniteTimeSpan))
            {
                return true;
            }
        }

        var lane = _asFinished.TryDequeue(out var finished) ? finished : _inSourceOrder.Dequeue();
        var piece = lane.Unload(out var value);
        _spares.Push(lane);
        Deliver(piece, value);
        return true;
    }

    /// <summary>False if upstream was woken, and gave nothing.</summary>
    private bool TryLoad(CancellationToken wake)
    {
        input.Feed.Demand = Wanted - InFlight;
        Option<TIn> value = default;
        bool hasRead = input.Feed.Step(wake.CanBeCanceled ? wake : WakeForLanes());
        var piece = hasRead ? input.Take(out value) : default;
        _readsNoMore = !hasRead || piece.EndsRun;
        if (piece.Ticket is null)
        {
            _sourceFailure = piece.Fault;
            return _readsNoMore;
        }

        if (!_spares.TryPop(out var lane))
        {
            lane = new(new(stages, Run));
            _lanes.Add(lane);
        }

        lane.Load(piece, value);
        if (IsOrdered)
        {
            _inSourceOrder.Enqueue(lane);
        }

        Workers.Add(lane);
        return true;
    }

    // A checkpoint or a chunk must get the items that are in the lanes even if the source falls silent.
    private CancellationToken WakeForLanes()
    {
        if (InFlight == 0 || Run.Settings is { HasCheckpoint: false, OverlapsSource: false })
        {
            return default;
        }

        if (_glance is not { IsCancellationRequested: false })
        {
            _glance?.Dispose();
            _glance = new(Glance);
        }

        return _glance.Token;
    }

    private void AwaitStartedLanes()
    {
        while (true)
        {
            try
            {
                Workers.Abandon();
                Workers.WaitUntil(static lanes => !lanes.Exists(lane => lane.State == LaneState.Loaded), _lanes, Timeout.InfiniteTimeSpan);
                return;
            }
            catch (ThreadInterruptedException e)
            {
                // It is thrown once nothing runs any more and the source is closed.
                Run.Leftovers.AddCaught(e, ticket: null);
            }
        }
    }

    // A sequential run would not have come this far. So a failure is none of the run's, and a success counts only as work really done.
    private void LeaveUndelivered(Lane<TIn, TOut> lane)
    {
        if (lane.Piece.Fault is { } fault)
        {
            Run.Leftovers.AttachOnly(fault);
        }
        else if (lane.IsSpent && Run.Life.IsCutShort)
        {
            lane.Piece.Ticket?.Finish();
        }
    }
}
