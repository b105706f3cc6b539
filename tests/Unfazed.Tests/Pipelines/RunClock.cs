using System.Net;
using Microsoft.Extensions.Time.Testing;

namespace Unfazed.Tests;

/// <summary>A fake clock that shows each wait of a run, and may leap to its end at once.</summary>
internal sealed class RunClock(bool leaps = true) : FakeTimeProvider
{
    public Signals<TimeSpan> Waits { get; } = new();

    public TimeSpan Elapsed => GetUtcNow() - Start;

    public override ITimer CreateTimer(TimerCallback callback, object state, TimeSpan dueTime, TimeSpan period)
    {
        var timer = base.CreateTimer(callback, state, dueTime, period);
        if (dueTime > TimeSpan.Zero && period == Timeout.InfiniteTimeSpan)
        {
            Waits.Send(dueTime);
            Advance(leaps ? dueTime : TimeSpan.Zero);
        }

        return timer;
    }

    /// <summary>Moves on in steps until the task has ended, for work whose timers the test cannot see being set.</summary>
    public async Task<T> TickUntil<T>(Task<T> task, TimeSpan step)
    {
        using var patience = new CancellationTokenSource(Throwing.Patience);
        while (!task.IsCompleted && !patience.IsCancellationRequested)
        {
            Advance(step);
            await Task.Yield();
        }

        return await task.WaitAsync(patience.Token);
    }
}

/// <summary>What the tests of pauses, retries, chunks and keys share.</summary>
internal static class Jobs
{
    public static TimeSpan Second { get; } = TimeSpan.FromSeconds(1);

    public static TheoryData<string> Kinds => RunKinds.All;

    public static HttpRequestException Down() => new("Down.", null, HttpStatusCode.ServiceUnavailable);

    public static Failable<int> Items(int count, ErrorPolicy policy = null) =>
        Enumerable.Range(0, count).AsFailable(policy ?? OnError.Continue);

    public static TaskCompletionSource Latch() => new(TaskCreationOptions.RunContinuationsAsynchronously);

    public static Task Soon(this TaskCompletionSource latch) => latch.Task.WaitAsync(Throwing.Patience);

    /// <summary>Runs any of <see cref="Kinds"/> off the test's thread, so that a hang is a failure.</summary>
    public static async Task<Report> RunAs(this Failable<int> items, string kind, Func<int, int> work)
    {
        Report report = default;
        await Task.Run(() => RunKinds.RunAsync(kind, items.OnEnd(last => report = last), work)).WaitAsync(Throwing.Patience);
        return report;
    }
}
