using System.Runtime.CompilerServices;

namespace Unfazed;

public sealed partial record Retry
{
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

    /// <inheritdoc cref="UntilAsync{T}(Func{CancellationToken, ValueTask{T}}, Func{T, bool}, CancellationToken)"/>
    [OverloadResolutionPriority(-1)]
    public ValueTask<Option<T>> UntilAsync<T>(
        Func<ValueTask<T>> action, Func<T, bool> accept, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(action);
        ArgumentNullException.ThrowIfNull(accept);
        return UntilCoreAsync(action, static (action, _) => action(), accept, cancellationToken);
    }

    /// <inheritdoc cref="UntilAsync{T}(Func{CancellationToken, ValueTask{T}}, Func{T, bool}, CancellationToken)"/>
    [OverloadResolutionPriority(-2)]
    public ValueTask<Option<T>> UntilAsync<T>(Func<Task<T>> action, Func<T, bool> accept, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(action);
        ArgumentNullException.ThrowIfNull(accept);
        return UntilCoreAsync(action, static (action, _) => action().KeepingFaults(), accept, cancellationToken);
    }

    /// <summary>Awaits <paramref name="action"/> until <paramref name="accept"/> takes its value.</summary>
    /// <inheritdoc cref="GetUntil"/>
    [OverloadResolutionPriority(1)]
    public ValueTask<T> GetUntilAsync<T>(
        Func<CancellationToken, ValueTask<T>> action, Func<T, bool> accept, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(action);
        ArgumentNullException.ThrowIfNull(accept);
        return GetUntilCoreAsync(action, static (action, token) => action(token), accept, cancellationToken);
    }

    /// <inheritdoc cref="GetUntilAsync{T}(Func{CancellationToken, ValueTask{T}}, Func{T, bool}, CancellationToken)"/>
    public ValueTask<T> GetUntilAsync<T>(
        Func<CancellationToken, Task<T>> action, Func<T, bool> accept, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(action);
        ArgumentNullException.ThrowIfNull(accept);
        return GetUntilCoreAsync(action, static (action, token) => action(token).KeepingFaults(), accept, cancellationToken);
    }

    /// <inheritdoc cref="GetUntilAsync{T}(Func{CancellationToken, ValueTask{T}}, Func{T, bool}, CancellationToken)"/>
    [OverloadResolutionPriority(-1)]
    public ValueTask<T> GetUntilAsync<T>(Func<ValueTask<T>> action, Func<T, bool> accept, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(action);
        ArgumentNullException.ThrowIfNull(accept);
        return GetUntilCoreAsync(action, static (action, _) => action(), accept, cancellationToken);
    }

    /// <inheritdoc cref="GetUntilAsync{T}(Func{CancellationToken, ValueTask{T}}, Func{T, bool}, CancellationToken)"/>
    [OverloadResolutionPriority(-2)]
    public ValueTask<T> GetUntilAsync<T>(Func<Task<T>> action, Func<T, bool> accept, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(action);
        ArgumentNullException.ThrowIfNull(accept);
        return GetUntilCoreAsync(action, static (action, _) => action().KeepingFaults(), accept, cancellationToken);
    }

    private ValueTask<Option<T>> UntilCoreAsync<TState, T>(
        TState state, Func<TState, CancellationToken, ValueTask<T>> action, Func<T, bool> accept, CancellationToken token) =>
        new RetryRun(this, token).RepeatAsync(AsyncAttempt.Start(this, state, action, token), state, action, accept);

    private ValueTask<T> GetUntilCoreAsync<TState, T>(
        TState state, Func<TState, CancellationToken, ValueTask<T>> action, Func<T, bool> accept, CancellationToken token)
    {
        var run = new RetryRun(this, token, returnsRejected: true);
        return ValueOf(run.RepeatAsync(AsyncAttempt.Start(this, state, action, token), state, action, accept));
    }
}
