using System.Diagnostics.CodeAnalysis;

namespace Unfazed;

/// <summary>
/// Runs lanes on the thread pool and gives their outcomes in source order. Only the calling thread reads upstream. It also works
/// on lanes instead of idling, so a busy pool slows a run but cannot stall it.
/// </summary>
[SuppressMessage("Design", "CA1001", Justification = "The event never creates a handle, and a late worker may still set it.")]
internal sealed class ParallelCursor<T>(Lanes<T> lanes, int concurrency) : Cursor<T>(lanes.Upstream.Position.Fork()), IThreadPoolWorkItem
{
    private const int ReadAheadPerThread = 16;
    private const int MaxReadAhead = 4096;

    private readonly Lane<T>?[] _ring = new Lane<T>?[Math.Min((long)concurrency * ReadAheadPerThread, MaxReadAhead)];
    private readonly ManualResetEventSlim _laneDone = new();
    private readonly ExecutionContext? _context = ExecutionContext.Capture();
    private readonly CancellationToken _token = lanes.Upstream.Position.Run.WorkToken;

    // Counts of lanes: delivered <= claimed <= loaded.
    private long _delivered;
    private long _claimed;
    private long _loaded;
    private int _workers;
    private bool _upstreamEnded;
    private volatile bool _metUnhandled;

    private bool HasWork => !_metUnhandled && !_token.IsCancellationRequested && Volatile.Read(ref _claimed) < Volatile.Read(ref _loaded);

    public override Pull Next(out T value)
    {
        value = default!;
        while (_delivered == _loaded || !LaneAt(_delivered).IsDone)
        {
            if (_token.IsCancellationRequested)
            {
                return Pull.End;
            }

            if (TryLoad() || TryWork())
            {
                continue;
            }

            if (_delivered == _loaded)
            {
                return Pull.End;
            }

            if (_delivered < Volatile.Read(ref _claimed))
            {
                WaitFor(LaneAt(_delivered));
            }
        }

        var lane = LaneAt(_delivered++);
        Position.CopyFrom(lane.Position);
        value = lane.Value;
        return lane.Outcome;
    }

    public override void Close()
    {
        long claimed = Interlocked.Exchange(ref _claimed, long.MaxValue);
        for (long i = _delivered; i < _loaded; i++)
        {
            var lane = LaneAt(i);
            if (i < claimed)
            {
                WaitFor(lane);
            }

            if (lane.Outcome == Pull.Failed)
            {
                lane.Position.Fault!.IsMoot = true;
                Position.Run.Leave(lane.Position.Fault);
            }
        }

        lanes.Upstream.Close();
    }

    void IThreadPoolWorkItem.Execute()
    {
        if (_context is null)
        {
            WorkUntilIdle();
        }
        else
        {
            ExecutionContext.Run(_context, static self => ((ParallelCursor<T>)self!).WorkUntilIdle(), this);
        }
    }

    private Lane<T> LaneAt(long number) => _ring[number % _ring.Length] ??= lanes.Create();

    private bool TryLoad()
    {
        int inFlight = (int)(_loaded - _delivered);
        if (_upstreamEnded || _metUnhandled || inFlight >= Math.Min(_ring.Length, Position.Demand))
        {
            return false;
        }

        lanes.Upstream.Position.Demand = Position.Demand - inFlight;
        var lane = LaneAt(_loaded);
        lane.Load();
        _upstreamEnded = lane.Outcome == Pull.End || lane.EndsRun;
        if (lane.Outcome != Pull.End)
        {
            Interlocked.Increment(ref _loaded);
            if (TryEnlist())
            {
                ThreadPool.UnsafeQueueUserWorkItem(this, preferLocal: false);
            }
        }

        return true;
    }

    private bool TryWork()
    {
        while (HasWork)
        {
            long next = Volatile.Read(ref _claimed);
            if (next < Volatile.Read(ref _loaded) && Interlocked.CompareExchange(ref _claimed, next + 1, next) == next)
            {
                if (!LaneAt(next).Work())
                {
                    _metUnhandled = true;
                }

                // Orders the lane's completion before the look at the event, against the Reset in WaitFor.
                Interlocked.MemoryBarrier();
                if (!_laneDone.IsSet)
                {
                    _laneDone.Set();
                }

                return true;
            }
        }

        return false;
    }

    // The calling thread takes one of the places.
    private bool TryEnlist()
    {
        for (int workers; (workers = Volatile.Read(ref _workers)) < concurrency - 1;)
        {
            if (Interlocked.CompareExchange(ref _workers, workers + 1, workers) == workers)
            {
                return true;
            }
        }

        return false;
    }

    private void WorkUntilIdle()
    {
        do
        {
            while (TryWork())
            {
            }

            Interlocked.Decrement(ref _workers);
        }
        while (HasWork && TryEnlist()); // A lane loaded just now may have found every place taken.
    }

    private void WaitFor(Lane<T> lane)
    {
        for (_laneDone.Reset(); !lane.IsDone; _laneDone.Reset())
        {
            _laneDone.Wait();
        }
    }
}
