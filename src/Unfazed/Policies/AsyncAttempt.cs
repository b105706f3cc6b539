using System.Globalization;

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
        using var source = new CancellationTokenSource(limit, clock);
        using var link = token.UnsafeRegister(static source => ((CancellationTokenSource)source!).Cancel(), source);
        try
        {
            return await action(state, source.Token).ConfigureAwait(false);
        }
        catch (Exception e) when (Interruption.IsCancellation(e, source.Token) && !token.IsCancellationRequested)
        {
            throw new TimeoutException(string.Create(CultureInfo.InvariantCulture, $"The attempt did not finish within {limit}."), e);
        }
        catch (OperationCanceledException e) when (e.CancellationToken == source.Token && token.IsCancellationRequested)
        {
            // Callers compare the exception's token with their own, and have never seen the attempt's.
            throw new TaskCanceledException(e.Message, e, token);
        }
    }
}
