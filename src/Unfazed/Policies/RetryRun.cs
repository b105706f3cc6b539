using System.Runtime.CompilerServices;

namespace Unfazed;

/// <summary>The attempts of one call to a <see cref="Retry"/>.</summary>
internal struct RetryRun(Retry retry, CancellationToken token)
{
    private static readonly ConditionalWeakTable<Exception, Retry> Retried = [];

    private EarlierAttempts _earlier;
    private int _attempt = 1;

    private readonly bool IsLast => _attempt == retry.MaxAttempts;

    /// <summary>Whether a retry had accepted this failure and gone on to wait for its next attempt.</summary>
    public static bool WasRetried(Exception failure) => Retried.TryGetValue(failure, out _);

    public Option<T> Repeat<TState, T>(TState state, Func<TState, T> action, Func<T, bool>? accept = null)
    {
        try
        {
            for (; ; )
            {
                token.ThrowIfCancellationRequested();
                T value = default!;
                try
                {
                    value = action(state);
                }
                catch (Exception e) when (Retries(e))
                {
                    Wait(Next(e));
                    continue;
                }

                if (accept is null || Keeps(value, Ask(accept, value)))
                {
                    return Option.Some(value);
                }

                if (IsLast)
                {
                    return default;
                }

                Wait(Next(null));
            }
        }
        catch (Exception ending) when (_earlier.AttachTo(ending))
        {
            throw;
        }
    }

    /// <summary>Begins an async attempt. Whatever goes wrong is in the task.</summary>
    public static ValueTask<T> Start<TState, T>(TState state, Func<TState, CancellationToken, ValueTask<T>> action, CancellationToken token)
    {
        try
        {
            token.ThrowIfCancellationRequested();
            return action(state, token);
        }
        catch (Exception e)
        {
            return ValueTask.FromException<T>(e);
        }
    }

    public async ValueTask<Option<T>> RepeatAsync<TState, T>(
        ValueTask<T> attempt, TState state, Func<TState, CancellationToken, ValueTask<T>> action, Func<T, bool>? accept = null)
    {
        try
        {
            for (; ; attempt = Start(state, action, token))
            {
                T value = default!;
                try
                {
                    value = await attempt.ConfigureAwait(false);
                }
                catch (Exception e) when (Retries(e))
                {
                    await Task.Delay(Next(e), retry.TimeProvider, token).ConfigureAwait(false);
                    continue;
                }

                if (accept is null || await KeepsAsync(value, Ask(accept, value)).ConfigureAwait(false))
                {
                    return Option.Some(value);
                }

                if (IsLast)
                {
                    return default;
                }

                await Task.Delay(Next(null), retry.TimeProvider, token).ConfigureAwait(false);
            }
        }
        catch (Exception ending) when (_earlier.AttachTo(ending))
        {
            throw;
        }
    }

    // An exception is returned and not thrown, so that the value can be disposed first.
    private static Result<bool> Ask<T>(Func<T, bool> accept, T value)
    {
        try
        {
            return new(accept(value));
        }
        catch (Exception e)
        {
            return new(StoredException.Caught(e));
        }
    }

    private static bool Keeps<T>(T value, Result<bool> verdict)
    {
        if (!verdict.ValueOr(false))
        {
            Cleanup.Dispose(value as IDisposable, verdict.Error);
        }

        return verdict.ValueOrThrow();
    }

    private static async ValueTask<bool> KeepsAsync<T>(T value, Result<bool> verdict)
    {
        if (verdict.ValueOr(false) || value is not IAsyncDisposable resource)
        {
            return Keeps(value, verdict);
        }

        await Cleanup.DisposeAsync(resource, verdict.Error).ConfigureAwait(false);
        return verdict.ValueOrThrow();
    }

    private readonly bool Retries(Exception exception) =>
        !IsLast && !Interruption.Is(exception, token) && (retry.When is null || ExceptionFilter.Ask(retry.When, exception) is true);

    /// <summary>Ends an attempt, and returns the wait before the next.</summary>
    private TimeSpan Next(Exception? error)
    {
        if (error is not null)
        {
            _earlier.Add(error);
        }

        token.ThrowIfCancellationRequested();
        var delay = retry.DelayAfter(_attempt);
        retry.OnRetry?.Invoke(new(_attempt, error, delay));
        if (error is not null)
        {
            Retried.AddOrUpdate(error, retry);
            _earlier.MarkLastAsRetried();
        }

        _attempt++;
        return delay;
    }

    private readonly void Wait(TimeSpan delay)
    {
        // Never disposed: it holds no handle, and a late timer may still set it.
        var elapsed = new ManualResetEventSlim(initialState: delay == TimeSpan.Zero);
        if (elapsed.IsSet || retry.TimeProvider == TimeProvider.System)
        {
            // A system timer would need a pool thread, and blocked retries may be holding them all.
            elapsed.Wait(delay, token);
            return;
        }

        using var timer = retry.TimeProvider.CreateTimer(_ => elapsed.Set(), null, delay, Timeout.InfiniteTimeSpan);
        elapsed.Wait(token);
    }
}
