using System.Runtime.CompilerServices;

namespace Unfazed;

public sealed partial class ThrowingPolicy
{
    /// <summary>Awaits <paramref name="action"/> and returns its value. A failure is thrown once the policy has seen it.</summary>
    [OverloadResolutionPriority(1)]
    public ValueTask<T> GetAsync<T>(Func<CancellationToken, ValueTask<T>> action, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(action);
        return GetAsync(action, static (action, token) => action(token), cancellationToken);
    }

    /// <inheritdoc cref="GetAsync{T}(Func{CancellationToken, ValueTask{T}}, CancellationToken)"/>
    public ValueTask<T> GetAsync<T>(Func<CancellationToken, Task<T>> action, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(action);
        return GetAsync(action, static (action, token) => action(token).KeepingFaults(), cancellationToken);
    }

    /// <inheritdoc cref="GetAsync{T}(Func{CancellationToken, ValueTask{T}}, CancellationToken)"/>
    [OverloadResolutionPriority(1)]
    public ValueTask<T> GetAsync<T>(Func<ValueTask<T>> action)
    {
        ArgumentNullException.ThrowIfNull(action);
        return GetAsync(action, static (action, _) => action());
    }

    /// <inheritdoc cref="GetAsync{T}(Func{CancellationToken, ValueTask{T}}, CancellationToken)"/>
    public ValueTask<T> GetAsync<T>(Func<Task<T>> action)
    {
        ArgumentNullException.ThrowIfNull(action);
        return GetAsync(action, static (action, _) => action().KeepingFaults());
    }

    /// <inheritdoc cref="GetAsync{T}(Func{CancellationToken, ValueTask{T}}, CancellationToken)"/>
    /// <remarks>Passes <paramref name="state"/> to the lambda, so that it needs no closure.</remarks>
    [OverloadResolutionPriority(1)]
    public ValueTask<T> GetAsync<TState, T>(
        TState state, Func<TState, CancellationToken, ValueTask<T>> action, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(action);
        return ValueOf(TryAsync(state, action, cancellationToken));
    }

    /// <inheritdoc cref="GetAsync{T}(Func{CancellationToken, ValueTask{T}}, CancellationToken)"/>
    /// <remarks>Passes <paramref name="state"/> to the lambda, so that it needs no closure.</remarks>
    public ValueTask<T> GetAsync<TState, T>(
        TState state, Func<TState, CancellationToken, Task<T>> action, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(action);
        return GetAsync((state, action), static (call, token) => call.action(call.state, token).KeepingFaults(), cancellationToken);
    }

    private static async ValueTask<T> ValueOf<T>(ValueTask<Result<T>> attempt) => (await attempt.ConfigureAwait(false)).ValueOrThrow();
}
