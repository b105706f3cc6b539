using Microsoft.Extensions.Time.Testing;

namespace Unfazed.Tests;

/// <summary>Jumps to each timer as it is set.</summary>
internal sealed class InstantClock : FakeTimeProvider
{
    public List<TimeSpan> Waits { get; } = [];

    public override ITimer CreateTimer(TimerCallback callback, object state, TimeSpan dueTime, TimeSpan period)
    {
        Waits.Add(dueTime);
        var timer = base.CreateTimer(callback, state, dueTime, period);
        Advance(dueTime);
        return timer;
    }
}
