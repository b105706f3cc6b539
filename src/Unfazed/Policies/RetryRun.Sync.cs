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
                    if (End(e, null) is not { } failed)
                    {
                        throw;
                    }

                    Wait(failed);
                    continue;
                }

                RetryAttempt? rejected;
                try
                {
                    if (accept is null || accept(value))
                    {
                        return Option.Some(value);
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
                    return Option.Some(value);
                }

                RejectedValue.Dispose(value, null);
                if (rejected is null)
                {
                    return default;
                }

                Wait(rejected.Value);
            }
        }
        catch (Exception ending) when (_earlier.AttachTo(ending))
        {
            throw;
        }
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
