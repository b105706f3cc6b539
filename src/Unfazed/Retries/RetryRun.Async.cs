namespace Unfazed;

// An async method works on a copy of its struct, so this one holds the whole loop and leaves no change of state to another.
internal partial struct RetryRun
{
    public async ValueTask<Option<T>> RepeatAsync<TState, T>(
        ValueTask<T> attempt, TState state, Func<TState, CancellationToken, ValueTask<T>> action, Func<T, bool>? accept = null)
    {
        bool onContext = Settings.ContinueOnCapturedContext;
        try
        {
            for (; ; attempt = AsyncAttempt.Start(Settings, state, action, Token))
            {
                T value = default!;
                try
                {
                    value = await attempt.ConfigureAwait(onContext);
                }
                catch (Exception e) when (Retries(e))
                {
                    if (End(e, null) is not { } failed)
                    {
                        throw;
                    }

                    await NotifyAsync(failed).ConfigureAwait(onContext);
                    if (IfInTime(failed) is null)
                    {
                        throw;
                    }

                    await WaitAsync(failed).ConfigureAwait(onContext);
                    EndWait(failed);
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
                    await NotifyAsync(rejected).ConfigureAwait(onContext);
                    rejected = IfInTime(rejected);
                }
                catch (Exception e)
                {
                    await RejectedValue.DisposeAsync(value, e).ConfigureAwait(onContext);
                    throw;
                }

                if (rejected is null && ReturnsRejected)
                {
                    return Option.Some(value);
                }

                await RejectedValue.DisposeAsync(value, null).ConfigureAwait(onContext);
                if (rejected is null)
                {
                    return default;
                }

                await WaitAsync(rejected.Value).ConfigureAwait(onContext);
                EndWait(rejected.Value);
            }
        }
        catch (Exception ending) when (_earlier.AttachTo(ending))
        {
            throw;
        }
    }

    private readonly ValueTask NotifyAsync(RetryAttempt? ended) =>
        ended is not null && Settings.OnRetryAsync is { } notify ? notify(ended.Value, Token) : default;

    private readonly Task WaitAsync(RetryAttempt ended)
    {
        BeginWait(ended);
        return Task.Delay(ended.Delay, Settings.TimeProvider, Token);
    }
}
