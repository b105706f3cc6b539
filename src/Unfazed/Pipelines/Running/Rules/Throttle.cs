namespace Unfazed;

/// <summary>What <c>Throttle</c> was given.</summary>
internal sealed record Rate(int Count, TimeSpan Period)
{
    public static Rate Of(int count, TimeSpan period)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(count, 1);
        ArgumentOutOfRangeException.ThrowIfLessThanOrEqual(period, TimeSpan.Zero);
        return new(count, period);
    }
}

/// <summary>One rate in one run. Calls get evenly spaced slots, and the times of the last period's calls keep the limit exact.</summary>
internal sealed class Throttle(Rate rate, TimeProvider clock)
{
    // Timers are this coarse at worst. Slots that went by while one was late may still be used, or no high rate could be reached.
    private static readonly TimeSpan Lateness = TimeSpan.FromMilliseconds(20);

    private readonly long _origin = clock.GetTimestamp();

    // A real call starts a varying moment after its permit. Without a margin, a server would now and then count one too many.
    private readonly double _period =
        (double)rate.Period.Ticks + (clock == TimeProvider.System ? Math.Min(rate.Period.Ticks / 50, Lateness.Ticks) : 0);

    private readonly Queue<long> _passes = [];
    private double _nextSlot;
    private long _catchesUpUntil;
    private bool _isWaitedFor;

    private long Now => clock.GetElapsedTime(_origin).Ticks;

    /// <summary>Zero if a call may start.</summary>
    public TimeSpan TimeToStart()
    {
        long now = Now;
        while (_passes.TryPeek(out long oldest) && now - oldest >= _period)
        {
            _passes.Dequeue();
        }

        double wait = Math.Max(_nextSlot - now, _passes.Count < rate.Count ? 0 : _period - (now - _passes.Peek()));
        _isWaitedFor |= wait >= 1;
        return wait >= 1 ? TimeSpan.FromTicks((long)Math.Min(wait, Timers.Longest.Ticks)) : TimeSpan.Zero;
    }

    public void Start()
    {
        long now = Now;

        // A caller that comes long after its slot was held up by something else, and has no claim to the slots in between.
        if (_isWaitedFor && now - _nextSlot <= Lateness.Ticks)
        {
            _catchesUpUntil = now + Lateness.Ticks;
        }

        _isWaitedFor = false;
        _nextSlot = Math.Max(_nextSlot, now < _catchesUpUntil ? now - Lateness.Ticks : now) + (_period / rate.Count);
        _passes.Enqueue(now);
    }
}
