using System.Runtime.CompilerServices;

namespace Unfazed;

// A lambda that has a value fits these overloads too, so they rank below the ones that keep it.
public static partial class Result
{
    /// <summary>Calls <paramref name="action"/> and returns its exception, if any. Cancellation is thrown, not returned.</summary>
    /// <returns>A failure, or a success that holds the empty tuple.</returns>
    [OverloadResolutionPriority(-1)]
    public static Result<ValueTuple> Try(Action action)
    {
        ArgumentNullException.ThrowIfNull(action);
        return Try(action, static action => action());
    }

    /// <inheritdoc cref="Try(Action)"/>
    /// <remarks>Passes <paramref name="state"/> to the lambda, so that it needs no closure.</remarks>
    [OverloadResolutionPriority(-1)]
    public static Result<ValueTuple> Try<TState>(TState state, Action<TState> action)
    {
        ArgumentNullException.ThrowIfNull(action);
        return Try((state, action), static call =>
        {
            call.action(call.state);
            return default(ValueTuple);
        });
    }

    /// <summary>Awaits <paramref name="action"/> and returns its exception, if any. Cancellation is thrown, not returned.</summary>
    /// <inheritdoc cref="Try(Action)" path="/returns"/>
    [OverloadResolutionPriority(-1)]
    public static ValueTask<Result<ValueTuple>> TryAsync(
        Func<CancellationToken, ValueTask> action, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(action);
        return CatchAsync(action, static (action, token) => WithEmptyValue(action(token)), cancellationToken);
    }

    /// <inheritdoc cref="TryAsync(Func{CancellationToken, ValueTask}, CancellationToken)"/>
    [OverloadResolutionPriority(-2)]
    public static ValueTask<Result<ValueTuple>> TryAsync(
        Func<CancellationToken, Task> action, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(action);
        return CatchAsync(action, static (action, token) => WithEmptyValue(action(token).KeepingFaults()), cancellationToken);
    }

    /// <inheritdoc cref="TryAsync(Func{CancellationToken, ValueTask}, CancellationToken)"/>
    [OverloadResolutionPriority(-1)]
    public static ValueTask<Result<ValueTuple>> TryAsync(Func<ValueTask> action)
    {
        ArgumentNullException.ThrowIfNull(action);
        return CatchAsync(action, static (action, _) => WithEmptyValue(action()), default);
    }

    /// <inheritdoc cref="TryAsync(Func{CancellationToken, ValueTask}, CancellationToken)"/>
    [OverloadResolutionPriority(-2)]
    public static ValueTask<Result<ValueTuple>> TryAsync(Func<Task> action)
    {
        ArgumentNullException.ThrowIfNull(action);
        return CatchAsync(action, static (action, _) => WithEmptyValue(action().KeepingFaults()), default);
    }

    private static async ValueTask<ValueTuple> WithEmptyValue(ValueTask work)
    {
        await work.ConfigureAwait(false);
        return default;
    }
}
