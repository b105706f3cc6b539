using System.Collections.Concurrent;
using System.Diagnostics.CodeAnalysis;

namespace Unfazed;

/// <summary>Works on loaded lanes on the thread pool, oldest first.</summary>
/// <param name="run">No lane starts once it is cancelled.</param>
/// <param name="size">The most threads to take from the pool.</param>
/// <param name="finished">Gets each lane as it finishes, if the order of finishing matters.</param>
[SuppressMessage("Design", "CA1001", Justification = "The event never creates a handle, and a late worker may still set it.")]
internal sealed class LaneWorkers<TIn, TOut>(PipelineRun run, int size, ConcurrentQueue<Lane<TIn, TOut>>? finished) : IThreadPoolWorkItem
{
    private readonly ConcurrentQueue<Lane<TIn, TOut>> _waiting = [];
    private readonly ManualResetEventSlim _changed = new();
    private readonly ExecutionContext? _context = ExecutionContext.Capture();
    private int _enlisted;
    private volatile bool _startsNoMore;

    /// <summary>Whether a lane has met a failure that will end the run.</summary>
    public bool HasMetEnd => _startsNoMore;

    private bool MayStart => !_startsNoMore && !run.IsStopping;

    public void Add(Lane<TIn, TOut> lane)
    {
        _waiting.Enqueue(lane);

        // Orders the new lane before the look at the count, against a worker that is leaving.
        Interlocked.MemoryBarrier();
        if (TryEnlist())
        {
            ThreadPool.UnsafeQueueUserWorkItem(this, preferLocal: false);
        }
    }

    public bool TryWork()
    {
        if (!MayStart || !_waiting.TryDequeue(out var lane))
        {
            return false;
        }

        lane.Work();
        if (lane.Piece.EndsRun)
        {
            _startsNoMore = true;
        }

        lane.Complete();
        finished?.Enqueue(lane);
        NotifyCaller();
        return true;
    }

    /// <summary>Returns when <paramref name="condition"/> holds. It is asked again whenever a lane finishes or a worker leaves.</summary>
    /// <returns>False if nothing has happened for <paramref name="patience"/>.</returns>
    public bool WaitUntil<TState>(Func<TState, bool> condition, TState state, TimeSpan patience)
    {
        for (_changed.Reset(); !condition(state); _changed.Reset())
        {
            if (!_changed.Wait(patience))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Starts no more lanes.</summary>
    public void Abandon()
    {
        _startsNoMore = true;
        while (_waiting.TryDequeue(out var lane))
        {
            lane.Abandon();
        }
    }

    void IThreadPoolWorkItem.Execute()
    {
        if (_context is null)
        {
            WorkUntilIdle();
        }
        else
        {
            ExecutionContext.Run(_context, static self => ((LaneWorkers<TIn, TOut>)self!).WorkUntilIdle(), this);
        }
    }

    private void WorkUntilIdle()
    {
        do
        {
            while (TryWork())
            {
            }

            Interlocked.Decrement(ref _enlisted);
        }
        while (MayStart && !_waiting.IsEmpty && TryEnlist()); // A lane loaded just now may have found every place taken.

        // The caller may be waiting for lanes that a cancellation keeps from starting.
        if (!MayStart)
        {
            NotifyCaller();
        }
    }

    private bool TryEnlist()
    {
        for (int enlisted; (enlisted = Volatile.Read(ref _enlisted)) < size;)
        {
            if (Interlocked.CompareExchange(ref _enlisted, enlisted + 1, enlisted) == enlisted)
            {
                return true;
            }
        }

        return false;
    }

    private void NotifyCaller()
    {
        // Orders the change before the look at the event, against the Reset in WaitUntil.
        Interlocked.MemoryBarrier();
        if (!_changed.IsSet)
        {
            _changed.Set();
        }
    }
}
