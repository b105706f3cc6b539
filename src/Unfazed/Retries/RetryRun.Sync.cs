using System.Runtime.CompilerServices;

namespace Unfazed;

internal partial struct RetryRun
{
    public Option<T> Repeat<TState, T>(TState state, Func<TState, T> action, Func<T, bool>? accept = null)
    {
        if (Settings.OnRetryAsync is not null)
        {
            throw new InvalidOperationException("This Retry has an OnRetryAsync, which only its async methods can await.");
        }

        try
        {
            for (; ; )
            {
                Token.ThrowIfCancellationRequested();
                T value = default!;
                try
                {
                    value = action(state);
                }
                catch (Exception e) when (Retries(e))
                {
                    if (!WaitAfter(e))
                    {
                        throw;
                    }

                    continue;
                }

                if (accept is null)
                {
                    return Option.Some(value);
                }

                if (IsFinal(value, accept, out var outcome))
                {
                    return outcome;
                }
            }
        }
        catch (Exception ending) when (_earlier.AttachTo(ending))
        {
            throw;
        }
    }

    // This and the next are apart from the loop, whose every call would otherwise clear their large locals.
    [MethodImpl(MethodImplOptions.NoInlining)]
    private bool WaitAfter(Exception error)
    {
        if (End(error, null) is not { } failed)
        {
            return false;
        }

        Wait(failed);
        return true;
    }

    /// <summary>Judges an attempt's value. False, after the wait, if there is to be another attempt.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private bool IsFinal<T>(T value, Func<T, bool> accept, out Option<T> outcome)
    {
        outcome = Option.Some(value);
        RetryAttempt? rejected;
        try
        {
            if (accept(value))
            {
                return true;
            }

            rejected = Reject(value);
        }
        catch (Exception e)
        {
            RejectedValue.Dispose(value, e);
            throw;
        }

        if (rejected is null && ReturnsRejected)
        {
            return true;
        }

        outcome = default;
        RejectedValue.Dispose(value, null);
        if (rejected is { } ended)
        {
            Wait(ended);
        }

        return rejected is null;
    }

    private void Wait(RetryAttempt ended)
    {
        BeginWait(ended);
        Block(ended.Delay);
        EndWait(ended);
    }

    private readonly void Block(TimeSpan delay)
    {
        // Never disposed: it holds no handle, and a late timer may still set it.
        var elapsed = new ManualResetEventSlim(initialState: delay == TimeSpan.Zero);
        if (elapsed.IsSet || Settings.TimeProvider == TimeProvider.System)
        {
            // A system timer would need a pool thread, and blocked retries may be holding them all.
            elapsed.Wait(delay, Token);
            return;
        }

        using var timer = Settings.TimeProvider.CreateTimer(_ => elapsed.Set(), null, delay, Timeout.InfiniteTimeSpan);
        elapsed.Wait(Token);
    }
}
