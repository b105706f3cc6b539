namespace Unfazed.Tests.FaultInjection;

/// <summary>
/// Stands still until a jump, which makes every timer due. Unlike a <c>FakeTimeProvider</c>, it never fires one timer from inside the
/// setting of another, which no real clock does either.
/// </summary>
internal sealed class JumpingClock : TimeProvider
{
    public static readonly TimeSpan OneJump = TimeSpan.FromSeconds(1);

    private readonly List<Timer> _timers = [];
    private long _jumps;

    public int UndisposedTimers => Timers().Length;

    public override long TimestampFrequency => 1;

    public override long GetTimestamp() => Volatile.Read(ref _jumps);

    public override ITimer CreateTimer(TimerCallback callback, object state, TimeSpan dueTime, TimeSpan period)
    {
        var timer = new Timer(_timers, () => callback(state));
        timer.Change(dueTime, period);
        lock (_timers)
        {
            _timers.Add(timer);
        }

        return timer;
    }

    public void Jump()
    {
        Interlocked.Increment(ref _jumps);
        Array.ForEach(Timers(), timer => timer.FireIfSet());
    }

    private Timer[] Timers()
    {
        lock (_timers)
        {
            return [.. _timers];
        }
    }

    private sealed class Timer(List<Timer> undisposed, Action callback) : ITimer
    {
        private Action _due;

        public bool Change(TimeSpan dueTime, TimeSpan period)
        {
            Volatile.Write(ref _due, dueTime == Timeout.InfiniteTimeSpan ? null : callback);
            return true;
        }

        public void FireIfSet() => Interlocked.Exchange(ref _due, null)?.Invoke();

        public void Dispose()
        {
            Volatile.Write(ref _due, null);
            lock (undisposed)
            {
                undisposed.Remove(this);
            }
        }

        public ValueTask DisposeAsync()
        {
            Dispose();
            return default;
        }
    }
}
