using System.Collections.Concurrent;

namespace Unfazed;

/// <summary>
/// Loads lanes from upstream and delivers their outcomes, both on the calling thread. In source order, that thread also works on lanes
/// instead of idling, so a busy pool slows a run but cannot stall it. Unordered, it does not, lest one stuck item stop everything.
/// </summary>
internal sealed class ParallelFeed<TIn, TOut>(Tap<TIn> upstream, Plan<TOut> stages, int threads, Sink<TOut> next)
    : Feed<TOut>(upstream.Run, next)
{
    private const int ReadAheadPerThread = 16;
    private const int MaxReadAhead = 4096;

    private readonly int _readAhead = (int)Math.Min((long)threads * ReadAheadPerThread, MaxReadAhead);
    private readonly List<Lane<TIn, TOut>> _lanes = [];
    private readonly Stack<Lane<TIn, TOut>> _spares = [];
    private readonly Queue<Lane<TIn, TOut>> _inSourceOrder = [];
    private readonly ConcurrentQueue<Lane<TIn, TOut>>? _asFinished = upstream.Run.Settings.IsUnordered ? [] : null;
    private bool _readsNoMore;
    private Fault? _sourceFailure;

    // Made at the first step, in the context that the lambdas should have.
    private LaneWorkers<TIn, TOut> Workers => field ??= new(Run, _asFinished is null ? threads - 1 : threads, _asFinished);

    private int InFlight => _lanes.Count - _spares.Count;

    private bool CanDeliver =>
        _asFinished is null ? _inSourceOrder.TryPeek(out var oldest) && oldest.State == LaneState.Done : !_asFinished.IsEmpty;

    public override void Close()
    {
        AwaitStartedLanes();
        foreach (var lane in _lanes.Where(lane => lane.State != LaneState.Empty).OrderBy(lane => lane.Piece.Ticket?.Index))
        {
            LeaveUndelivered(lane);
        }

        if (_sourceFailure is not null)
        {
            LeaveAsContext(_sourceFailure);
        }

        upstream.Feed.Close();
    }

    protected override bool Move()
    {
        while (!CanDeliver)
        {
            if (Run.IsStopRequested)
            {
                return false;
            }

            if (TryLoad() || (_asFinished is null && Workers.TryWork()))
            {
                continue;
            }

            if (InFlight == 0)
            {
                return DeliverLast(ref _sourceFailure);
            }

            Workers.WaitUntil(static self => self.CanDeliver || self.Run.IsStopRequested, this);
        }

        var lane = _asFinished is not null && _asFinished.TryDequeue(out var finished) ? finished : _inSourceOrder.Dequeue();
        Adopt(lane.Unload(out var value));
        _spares.Push(lane);
        Push(value);
        return true;
    }

    private bool TryLoad()
    {
        if (_readsNoMore || Workers.HasMetEnd || InFlight >= Math.Min(_readAhead, Wanted))
        {
            return false;
        }

        upstream.Feed.Demand = Wanted - InFlight;
        Option<TIn> value = default;
        bool hasRead = upstream.Feed.Step();
        var piece = hasRead ? upstream.Take(out value) : default;
        _readsNoMore = !hasRead || piece.EndsRun;
        if (!hasRead || piece.IsSourceFailure)
        {
            _sourceFailure = piece.Fault;
            return true;
        }

        if (!_spares.TryPop(out var lane))
        {
            lane = new(new(stages, Run));
            _lanes.Add(lane);
        }

        lane.Load(piece, value);
        if (_asFinished is null)
        {
            _inSourceOrder.Enqueue(lane);
        }

        Workers.Add(lane);
        return true;
    }

    private void AwaitStartedLanes()
    {
        while (true)
        {
            try
            {
                Workers.Abandon();
                Workers.WaitUntil(static lanes => !lanes.Exists(lane => lane.State == LaneState.Loaded), _lanes);
                return;
            }
            catch (ThreadInterruptedException e)
            {
                // It is thrown once nothing runs any more and the source is closed.
                Run.Leave(e, ticket: null);
            }
        }
    }

    // A sequential run would not have come this far. So a failure is none of the run's, and a success counts only as work really done.
    private void LeaveUndelivered(Lane<TIn, TOut> lane)
    {
        if (lane.Piece.Fault is { } fault)
        {
            LeaveAsContext(fault);
        }
        else if (lane.IsSpent && Run.IsCutShort)
        {
            lane.Piece.Ticket?.Finish();
        }
    }

    private void LeaveAsContext(Fault fault)
    {
        if (fault.IsRequestedStop)
        {
            Run.LeaveAttached(fault, asContext: true);
        }
        else
        {
            Run.LeaveAsContext(fault.Exception);
        }
    }
}
