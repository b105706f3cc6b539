namespace Unfazed;

/// <summary>Timers that carry no caller's ambient state, and never fire before their time for lack of precision.</summary>
internal static class Timers
{
    public static readonly TimeSpan Longest = TimeSpan.FromMilliseconds(uint.MaxValue - 1);

    /// <summary>The system's waits count whole milliseconds, and the blocking ones no more than 24 days.</summary>
    public static TimeSpan Waitable(TimeProvider clock, TimeSpan wait) => wait == Timeout.InfiniteTimeSpan ? wait
        : wait.TotalMilliseconds >= int.MaxValue ? TimeSpan.FromMilliseconds(int.MaxValue)
        : clock == TimeProvider.System ? TimeSpan.FromMilliseconds(Math.Ceiling(wait.TotalMilliseconds))
        : wait;

    public static ITimer Once(TimeProvider clock, TimeSpan wait, TimerCallback callback, object state) =>
        Create(clock, callback, state, Waitable(clock, wait), Timeout.InfiniteTimeSpan);

    /// <summary>A timer that does not keep <paramref name="target"/> alive, and ends with it.</summary>
    public static ITimer Every<T>(TimeProvider clock, TimeSpan interval, T target, Action<T> tick)
        where T : class
    {
        var weak = new WeakReference<T>(target);
        ITimer? timer = null;
        timer = Create(clock, OnTimer, weak, Waitable(clock, interval), Waitable(clock, interval));
        return timer;

        void OnTimer(object? state)
        {
            if (((WeakReference<T>)state!).TryGetTarget(out var alive))
            {
                tick(alive);
            }
            else
            {
                timer?.Dispose();
            }
        }
    }

    private static ITimer Create(TimeProvider clock, TimerCallback callback, object state, TimeSpan wait, TimeSpan period)
    {
        using AsyncFlowControl? flow = ExecutionContext.IsFlowSuppressed() ? null : ExecutionContext.SuppressFlow();
        return clock.CreateTimer(callback, state, wait, period);
    }
}
