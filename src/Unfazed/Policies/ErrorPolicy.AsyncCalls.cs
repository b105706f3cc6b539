using System.Runtime.CompilerServices;

namespace Unfazed;

public partial class ErrorPolicy
{
    /// <summary>Awaits <paramref name="action"/> under the policy. A token, if given, decides what counts as cancellation.</summary>
    /// <returns>False if it failed, before or after its first await, and the policy handled that.</returns>
    [OverloadResolutionPriority(1)]
    public ValueTask<bool> RunAsync(Func<CancellationToken, ValueTask> action, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(action);
        return RunAsync(action, static (action, token) => action(token), cancellationToken);
    }

    /// <inheritdoc cref="RunAsync(Func{CancellationToken, ValueTask}, CancellationToken)"/>
    public ValueTask<bool> RunAsync(Func<CancellationToken, Task> action, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(action);
        return RunAsync(action, static (action, token) => action(token).KeepingFaults(), cancellationToken);
    }

    /// <inheritdoc cref="RunAsync(Func{CancellationToken, ValueTask}, CancellationToken)"/>
    [OverloadResolutionPriority(1)]
    public ValueTask<bool> RunAsync(Func<ValueTask> action)
    {
        ArgumentNullException.ThrowIfNull(action);
        return RunAsync(action, static (action, _) => action());
    }

    /// <inheritdoc cref="RunAsync(Func{CancellationToken, ValueTask}, CancellationToken)"/>
    public ValueTask<bool> RunAsync(Func<Task> action)
    {
        ArgumentNullException.ThrowIfNull(action);
        return RunAsync(action, static (action, _) => action().KeepingFaults());
    }

    /// <inheritdoc cref="RunAsync(Func{CancellationToken, ValueTask}, CancellationToken)"/>
    /// <remarks>Passes <paramref name="state"/> to the lambda, so that it needs no closure.</remarks>
    [OverloadResolutionPriority(1)]
    public ValueTask<bool> RunAsync<TState>(
        TState state, Func<TState, CancellationToken, ValueTask> action, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(action);
        return RunCoreAsync(new(this, cancellationToken), state, action);
    }

    /// <inheritdoc cref="RunAsync(Func{CancellationToken, ValueTask}, CancellationToken)"/>
    /// <remarks>Passes <paramref name="state"/> to the lambda, so that it needs no closure.</remarks>
    public ValueTask<bool> RunAsync<TState>(
        TState state, Func<TState, CancellationToken, Task> action, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(action);
        return RunAsync((state, action), static (call, token) => call.action(call.state, token).KeepingFaults(), cancellationToken);
    }

    /// <summary>Awaits <paramref name="action"/> under the policy. A token, if given, decides what counts as cancellation.</summary>
    /// <returns>Its value, or the failure that the policy handled.</returns>
    [OverloadResolutionPriority(1)]
    public ValueTask<Result<T>> TryAsync<T>(Func<CancellationToken, ValueTask<T>> action, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(action);
        return TryAsync(action, static (action, token) => action(token), cancellationToken);
    }

    /// <inheritdoc cref="TryAsync{T}(Func{CancellationToken, ValueTask{T}}, CancellationToken)"/>
    public ValueTask<Result<T>> TryAsync<T>(Func<CancellationToken, Task<T>> action, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(action);
        return TryAsync(action, static (action, token) => action(token).KeepingFaults(), cancellationToken);
    }

    /// <inheritdoc cref="TryAsync{T}(Func{CancellationToken, ValueTask{T}}, CancellationToken)"/>
    [OverloadResolutionPriority(1)]
    public ValueTask<Result<T>> TryAsync<T>(Func<ValueTask<T>> action)
    {
        ArgumentNullException.ThrowIfNull(action);
        return TryAsync(action, static (action, _) => action());
    }

    /// <inheritdoc cref="TryAsync{T}(Func{CancellationToken, ValueTask{T}}, CancellationToken)"/>
    public ValueTask<Result<T>> TryAsync<T>(Func<Task<T>> action)
    {
        ArgumentNullException.ThrowIfNull(action);
        return TryAsync(action, static (action, _) => action().KeepingFaults());
    }

    /// <inheritdoc cref="TryAsync{T}(Func{CancellationToken, ValueTask{T}}, CancellationToken)"/>
    /// <remarks>Passes <paramref name="state"/> to the lambda, so that it needs no closure.</remarks>
    [OverloadResolutionPriority(1)]
    public ValueTask<Result<T>> TryAsync<TState, T>(
        TState state, Func<TState, CancellationToken, ValueTask<T>> action, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(action);
        return TryCoreAsync(new(this, cancellationToken), state, action);
    }

    /// <inheritdoc cref="TryAsync{T}(Func{CancellationToken, ValueTask{T}}, CancellationToken)"/>
    /// <remarks>Passes <paramref name="state"/> to the lambda, so that it needs no closure.</remarks>
    public ValueTask<Result<T>> TryAsync<TState, T>(
        TState state, Func<TState, CancellationToken, Task<T>> action, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(action);
        return TryAsync((state, action), static (call, token) => call.action(call.state, token).KeepingFaults(), cancellationToken);
    }

    private static async ValueTask<bool> RunCoreAsync<TState>(
        PolicyCall call, TState state, Func<TState, CancellationToken, ValueTask> action)
    {
        try
        {
            await action(state, call.Token).ConfigureAwait(false);
            return true;
        }
        catch (Exception e) when (call.Match(e) is { } reaction)
        {
            call.React(reaction, e);
            return false;
        }
    }

    private static async ValueTask<Result<T>> TryCoreAsync<TState, T>(
        PolicyCall call, TState state, Func<TState, CancellationToken, ValueTask<T>> action)
    {
        try
        {
            return new(await action(state, call.Token).ConfigureAwait(false));
        }
        catch (Exception e) when (call.Match(e) is { } reaction)
        {
            return new(call.React(reaction, e));
        }
    }
}
