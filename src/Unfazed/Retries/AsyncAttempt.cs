namespace Unfazed;

/// <summary>One async attempt of a <see cref="Retry"/>.</summary>
internal static class AsyncAttempt
{
    /// <summary>Whatever goes wrong is in the task.</summary>
    public static ValueTask<T> Start<TState, T>(
        Retry retry, TState state, Func<TState, CancellationToken, ValueTask<T>> action, CancellationToken token)
    {
        try
        {
            token.ThrowIfCancellationRequested();
            return retry.AttemptTimeout is { } limit ? WithinAsync(limit, retry.TimeProvider, state, action, token) : action(state, token);
        }
        catch (Exception e)
        {
            return ValueTask.FromException<T>(e);
        }
    }

    private static async ValueTask<T> WithinAsync<TState, T>(
        TimeSpan limit, TimeProvider clock, TState state, Func<TState, CancellationToken, ValueTask<T>> action, CancellationToken token)
    {
        // Never reused: the value may hold on to its token, as a stream does, and another attempt's timeout must not reach it.
        using var deadline = new Deadline(limit, clock, isForRetry: true, token);
        var given = deadline.NextToken();
        T value = default!;
        StoredException error = default;
        try
        {
            deadline.Start();
            value = await action(state, given).ConfigureAwait(false);
        }
        catch (OperationCanceledException e) when (e.CancellationToken == given && token.IsCancellationRequested)
        {
            // Callers compare the exception's token with their own, and have never seen the attempt's.
            error = StoredException.Given(new TaskCanceledException(e.Message, e, token));
        }
        catch (Exception e)
        {
            error = StoredException.Caught(e);
        }

        var outcome = await deadline.EndAsync(error).ConfigureAwait(false);
        if (outcome.Exception is null)
        {
            return value;
        }

        if (error.Exception is null)
        {
            // Only a callback failed, but nobody will get the value now.
            await RejectedValue.DisposeAsync(value, outcome.Exception).ConfigureAwait(false);
        }

        throw outcome.Throw();
    }
}
