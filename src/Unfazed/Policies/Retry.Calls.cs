using System.Runtime.CompilerServices;

namespace Unfazed;

public sealed partial record Retry
{
    /// <summary>Calls <paramref name="action"/> until it does not throw. The thread blocks during the waits.</summary>
    public void Run(Action action, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(action);
        new RetryRun(this, cancellationToken).Repeat(action, static action =>
        {
            action();
            return true;
        });
    }

    /// <summary>Calls <paramref name="action"/> until it returns a value. The thread blocks during the waits.</summary>
    public T Get<T>(Func<T> action, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(action);
        return new RetryRun(this, cancellationToken).Repeat(action, static action => action()).ValueOrThrow();
    }

    /// <summary>
    /// Calls <paramref name="action"/> until <paramref name="accept"/> takes its value. The thread blocks during the waits.
    /// </summary>
    /// <returns>None if the last attempt's value was rejected too.</returns>
    /// <remarks>Failures are retried as well. A rejected value is disposed if it is disposable.</remarks>
    public Option<T> Until<T>(Func<T> action, Func<T, bool> accept, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(action);
        ArgumentNullException.ThrowIfNull(accept);
        return new RetryRun(this, cancellationToken).Repeat(action, static action => action(), accept);
    }

    /// <summary>Awaits <paramref name="action"/> until it does not throw.</summary>
    [OverloadResolutionPriority(1)]
    public ValueTask RunAsync(Func<CancellationToken, ValueTask> action, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(action);
        return GetCoreAsync(action, static (action, token) => action(token).WithResult(), cancellationToken).WithoutResult();
    }

    /// <inheritdoc cref="RunAsync(Func{CancellationToken, ValueTask}, CancellationToken)"/>
    public ValueTask RunAsync(Func<CancellationToken, Task> action, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(action);
        return GetCoreAsync(action, static (action, token) => action(token).KeepingFaults().WithResult(), cancellationToken)
            .WithoutResult();
    }

    /// <summary>Awaits <paramref name="action"/> until it returns a value.</summary>
    [OverloadResolutionPriority(1)]
    public ValueTask<T> GetAsync<T>(Func<CancellationToken, ValueTask<T>> action, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(action);
        return GetCoreAsync(action, static (action, token) => action(token), cancellationToken);
    }

    /// <inheritdoc cref="GetAsync{T}(Func{CancellationToken, ValueTask{T}}, CancellationToken)"/>
    public ValueTask<T> GetAsync<T>(Func<CancellationToken, Task<T>> action, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(action);
        return GetCoreAsync(action, static (action, token) => action(token).KeepingFaults(), cancellationToken);
    }

    /// <summary>Awaits <paramref name="action"/> until <paramref name="accept"/> takes its value.</summary>
    /// <inheritdoc cref="Until"/>
    [OverloadResolutionPriority(1)]
    public ValueTask<Option<T>> UntilAsync<T>(
        Func<CancellationToken, ValueTask<T>> action, Func<T, bool> accept, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(action);
        ArgumentNullException.ThrowIfNull(accept);
        return UntilCoreAsync(action, static (action, token) => action(token), accept, cancellationToken);
    }

    /// <inheritdoc cref="UntilAsync{T}(Func{CancellationToken, ValueTask{T}}, Func{T, bool}, CancellationToken)"/>
    public ValueTask<Option<T>> UntilAsync<T>(
        Func<CancellationToken, Task<T>> action, Func<T, bool> accept, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(action);
        ArgumentNullException.ThrowIfNull(accept);
        return UntilCoreAsync(action, static (action, token) => action(token).KeepingFaults(), accept, cancellationToken);
    }

    // The first attempt is made here, so that one which succeeds at once pays for no state machine.
    private ValueTask<T> GetCoreAsync<TState, T>(
        TState state, Func<TState, CancellationToken, ValueTask<T>> action, CancellationToken token)
    {
        var first = RetryRun.Start(state, action, token);
        return first.IsCompletedSuccessfully ? first : ValueOf(new RetryRun(this, token).RepeatAsync(first, state, action));

        static async ValueTask<T> ValueOf(ValueTask<Option<T>> run) => (await run.ConfigureAwait(false)).ValueOrThrow();
    }

    private ValueTask<Option<T>> UntilCoreAsync<TState, T>(
        TState state, Func<TState, CancellationToken, ValueTask<T>> action, Func<T, bool> accept, CancellationToken token) =>
        new RetryRun(this, token).RepeatAsync(RetryRun.Start(state, action, token), state, action, accept);
}
