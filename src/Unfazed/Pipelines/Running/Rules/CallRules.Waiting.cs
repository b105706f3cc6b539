namespace Unfazed;

// For a caller that makes one call at a time, and so waits where it stands.
internal sealed partial class CallRules
{
    // Lanes probe in the order in which they began to wait, or one whose item always fails could take every turn.
    private readonly List<Permit> _inLine = [];

    // Such a caller keeps the terminal from its timed work, and so does that work itself while it waits.
    private bool HoldsBaton => _caller switch
    {
        Caller.Stage => !_run.Settings.IsConcurrent,
        Caller.Fetch => _run.Settings is { IsConcurrent: false, OverlapsSource: false },
        _ => _caller == Caller.Handler,
    };

    /// <summary>Gives <see cref="Turn.Wait"/> only if <paramref name="wake"/> fires. In a sync run, it blocks.</summary>
    public ValueTask<Turn> WaitForTurnAsync(Permit permit, Attempts? attempts, CancellationToken wake = default) =>
        attempts is null && !IsDown && !Abandons(attempts) && TryStart(permit) == TimeSpan.Zero
            ? new(Turn.Start)
            : WaitInLineAsync(permit, attempts, wake);

    /// <summary>Makes a call until it succeeds, or until it has a fault for good.</summary>
    public async ValueTask<(T Value, Fault? Fault)> RepeatAsync<T>(Func<Permit, ValueTask<T>> call)
    {
        var permit = new Permit();
        for (Attempts? attempts = null; ;)
        {
            // A handler gets its first try however the run stands.
            if (await WaitForTurnAsync(permit, attempts).ConfigureAwait(false) == Turn.Abandon
                && (attempts is not null || _caller != Caller.Handler))
            {
                LeaveBehind(attempts);
                return (default!, Fault.Abandoned());
            }

            if (FailIfTooLate(attempts) is { } late)
            {
                End(permit, wasAnswered: false);
                return (default!, late);
            }

            StoredException error;
            try
            {
                var value = await call(permit).ConfigureAwait(false);
                NoteSuccess(permit);
                return (value, null);
            }
            catch (Exception e)
            {
                error = StoredException.Caught(e);
            }

            var fault = await JudgeAsync(error, attempts ??= new(), permit).ConfigureAwait(false);
            End(permit, wasAnswered: true);
            if (fault is not null)
            {
                return (default!, fault);
            }
        }
    }

    /// <summary>The same for a call that belongs to no stage. False if it was abandoned.</summary>
    public async ValueTask<bool> RepeatOrThrowAsync(Func<ValueTask> call) =>
        (await RepeatAsync(_ => call().WithResult()).ConfigureAwait(false)).Fault switch
        {
            null => true,
            { Kind: FaultKind.Abandoned } => false,
            var fault => throw fault.Error.Throw(),
        };

    private async ValueTask<Turn> WaitInLineAsync(Permit permit, Attempts? attempts, CancellationToken wake)
    {
        var pulse = _run.Pulse;
        using var waking = pulse.BeatOn(wake);
        try
        {
            while (true)
            {
                var beat = pulse.Next();
                if (HoldsBaton && _run.Timed is { } timed)
                {
                    await timed.RunDueAsync(isAfterStep: false).ConfigureAwait(false);
                }

                if (Abandons(attempts))
                {
                    return Turn.Abandon;
                }

                if (wake.IsCancellationRequested)
                {
                    return Turn.Wait;
                }

                var (wait, clock) = attempts?.Rest is { Left.Ticks: > 0 } rest
                    ? (rest.Left, rest.Clock)
                    : (TryStartInLine(permit), null);
                if (clock is null && wait == TimeSpan.Zero)
                {
                    return Turn.Start;
                }

                await pulse.WaitAsync(beat, wait, clock ?? _run.Settings.Clock).ConfigureAwait(false);
            }
        }
        finally
        {
            lock (_gate)
            {
                _inLine.Remove(permit);
            }
        }
    }

    private TimeSpan TryStartInLine(Permit permit)
    {
        lock (_gate)
        {
            if (!_inLine.Contains(permit))
            {
                _inLine.Add(permit);
            }

            var wait = IsDown && _inLine[0] != permit ? Timeout.InfiniteTimeSpan : TryStart(permit);
            if (wait == TimeSpan.Zero)
            {
                _inLine.Remove(permit);
            }

            return wait;
        }
    }
}
