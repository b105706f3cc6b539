namespace Unfazed.Tests.FaultInjection;

/// <summary>
/// Skips to its next timer whenever the case seems idle. It cannot be sure of that, so time may pass between any two statements, as it
/// does for a thread that is preempted. A check may thus say that something was too early, but never that it was too late.
/// </summary>
internal sealed class HastyClock : TimeProvider, IThreadPoolWorkItem
{
    private const int IdleTurns = 3;

    private readonly List<Timer> _timers = [];
    private readonly long _stopsAt = Environment.TickCount64 + (long)Throwing.Patience.TotalMilliseconds;
    private long _now;
    private int _idleTurns;
    private bool _isMoving;

    public TimeSpan Now => new(GetTimestamp());

    /// <summary>Leaves out those of <c>Task.Delay</c>, which disposes its timer only after its continuations have run.</summary>
    public int UndisposedTimers
    {
        get
        {
            lock (_timers)
            {
                return _timers.Count(timer => timer.State is not Task);
            }
        }
    }

    public override long TimestampFrequency => TimeSpan.TicksPerSecond;

    public override long GetTimestamp() => Volatile.Read(ref _now);

    public void NoteWork() => Volatile.Write(ref _idleTurns, 0);

    public override ITimer CreateTimer(TimerCallback callback, object state, TimeSpan dueTime, TimeSpan period)
    {
        var timer = new Timer(this, callback, state);
        lock (_timers)
        {
            _timers.Add(timer);
            timer.Change(dueTime, period);
        }

        return timer;
    }

    void IThreadPoolWorkItem.Execute()
    {
        Timer next;
        lock (_timers)
        {
            next = _timers.Where(timer => timer.DueAt is not null).MinBy(timer => timer.DueAt);
            _isMoving = next is not null && Environment.TickCount64 < _stopsAt;
            if (!_isMoving)
            {
                return;
            }

            next = Interlocked.Increment(ref _idleTurns) > IdleTurns ? next : null;
            if (next is not null)
            {
                Volatile.Write(ref _now, Math.Max(_now, next.DueAt.Value));
                next.DueAt = _now + next.Period;
                NoteWork();
            }
        }

        if (next is null)
        {
            Thread.Yield();
        }

        // First, since a callback may go on with the run, and that may block until another timer fires.
        ThreadPool.UnsafeQueueUserWorkItem(this, preferLocal: false);
        next?.Fire();
    }

    private sealed class Timer(HastyClock clock, TimerCallback callback, object state) : ITimer
    {
        public object State => state;

        public long? DueAt { get; set; }

        public long? Period { get; private set; }

        public void Fire() => callback(state);

        public bool Change(TimeSpan dueTime, TimeSpan period)
        {
            lock (clock._timers)
            {
                DueAt = dueTime == Timeout.InfiniteTimeSpan ? null : clock._now + dueTime.Ticks;
                Period = period > TimeSpan.Zero ? period.Ticks : null;
                if (!clock._isMoving)
                {
                    clock._isMoving = true;
                    ThreadPool.UnsafeQueueUserWorkItem(clock, preferLocal: false);
                }

                return true;
            }
        }

        public void Dispose()
        {
            lock (clock._timers)
            {
                clock._timers.Remove(this);
            }
        }

        public ValueTask DisposeAsync()
        {
            Dispose();
            return default;
        }
    }
}
