namespace Unfazed;

/// <summary>
/// Wakes whatever waits in a run, so that it looks again: when a token fires, the run stops, a pause changes or a timer is due.
/// Any thread may beat it, under any lock.
/// </summary>
internal sealed class Pulse(PipelineRun run) : IDisposable
{
    private readonly Lock _gate = new();
    private TaskCompletionSource? _next;
    private CancellationTokenRegistration[]? _registrations;

    /// <summary>Ends at the next beat. Take it before looking at what you wait for, lest that change in between.</summary>
    public Task Next()
    {
        lock (_gate)
        {
            var next = _next ??= new(TaskCreationOptions.RunContinuationsAsynchronously);
            _registrations ??= [.. run.Settings.Tokens.Concat(run.Settings.StopReadingTokens).Select(BeatOn)];
            return next.Task;
        }
    }

    public void Beat()
    {
        lock (_gate)
        {
            _next?.SetResult();
            _next = null;
        }
    }

    public CancellationTokenRegistration BeatOn(CancellationToken token) =>
        token.UnsafeRegister(static self => ((Pulse)self!).Beat(), this);

    /// <summary>A timer that beats once.</summary>
    public ITimer BeatAfter(TimeSpan wait, TimeProvider clock) => Timers.Once(clock, wait, static self => ((Pulse)self!).Beat(), this);

    /// <summary>Waits for <paramref name="beat"/>, but no longer than <paramref name="most"/>. In a sync run, it blocks.</summary>
    public async ValueTask WaitAsync(Task beat, TimeSpan most, TimeProvider clock)
    {
        if (!run.IsAsync && clock == TimeProvider.System)
        {
            // A system timer would need a pool thread, and waiting lanes may be holding them all.
            beat.Wait(Timers.Waitable(clock, most), CancellationToken.None);
            return;
        }

        using var timer = most == Timeout.InfiniteTimeSpan ? null : BeatAfter(most, clock);
        if (!run.IsAsync)
        {
            beat.Wait(CancellationToken.None);
        }

        await beat.ConfigureAwait(false);
    }

    public void Dispose() => Array.ForEach(_registrations ?? [], registration => registration.Dispose());
}
