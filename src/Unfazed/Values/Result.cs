using System.Runtime.CompilerServices;

namespace Unfazed;

/// <summary>Creates <see cref="Result{T}"/> values.</summary>
public static partial class Result
{
    /// <summary>A success that holds <paramref name="value"/>.</summary>
    public static Result<T> Success<T>(T value) => new(value);

    /// <summary>A failure that holds <paramref name="error"/>. Nothing is thrown, so it is cheap.</summary>
    public static Result<T> Failure<T>(Exception error)
    {
        ArgumentNullException.ThrowIfNull(error);
        return new(StoredException.Given(error));
    }

    /// <summary>The inner result, or the outer failure.</summary>
    public static Result<T> Flatten<T>(this Result<Result<T>> result) => result.Bind(static inner => inner);

    /// <summary>Calls <paramref name="action"/> and returns its value or its exception. Cancellation is thrown, not returned.</summary>
    public static Result<T> Try<T>(Func<T> action)
    {
        ArgumentNullException.ThrowIfNull(action);
        return Try(action, static action => action());
    }

    /// <inheritdoc cref="Try{T}(Func{T})"/>
    /// <remarks>Passes <paramref name="state"/> to the lambda, so that it needs no closure.</remarks>
    public static Result<T> Try<TState, T>(TState state, Func<TState, T> action)
    {
        ArgumentNullException.ThrowIfNull(action);
        try
        {
            return new(action(state));
        }
        catch (Exception e) when (!Interruption.Is(e, default))
        {
            return new(StoredException.Caught(e));
        }
    }

    /// <summary>Awaits <paramref name="action"/> and returns its value or its exception. Cancellation is thrown, not returned.</summary>
    [OverloadResolutionPriority(1)]
    public static ValueTask<Result<T>> TryAsync<T>(
        Func<CancellationToken, ValueTask<T>> action, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(action);
        return CatchAsync(action, static (action, token) => action(token), cancellationToken);
    }

    /// <inheritdoc cref="TryAsync{T}(Func{CancellationToken, ValueTask{T}}, CancellationToken)"/>
    public static ValueTask<Result<T>> TryAsync<T>(Func<CancellationToken, Task<T>> action, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(action);
        return CatchAsync(action, static (action, token) => action(token).KeepingFaults(), cancellationToken);
    }

    /// <inheritdoc cref="TryAsync{T}(Func{CancellationToken, ValueTask{T}}, CancellationToken)"/>
    [OverloadResolutionPriority(1)]
    public static ValueTask<Result<T>> TryAsync<T>(Func<ValueTask<T>> action)
    {
        ArgumentNullException.ThrowIfNull(action);
        return CatchAsync(action, static (action, _) => action(), default);
    }

    /// <inheritdoc cref="TryAsync{T}(Func{CancellationToken, ValueTask{T}}, CancellationToken)"/>
    public static ValueTask<Result<T>> TryAsync<T>(Func<Task<T>> action)
    {
        ArgumentNullException.ThrowIfNull(action);
        return CatchAsync(action, static (action, _) => action().KeepingFaults(), default);
    }

    internal static async ValueTask<Result<T>> CatchAsync<TState, T>(
        TState state, Func<TState, CancellationToken, ValueTask<T>> action, CancellationToken token)
    {
        try
        {
            return new(await action(state, token).ConfigureAwait(false));
        }
        catch (Exception e) when (!Interruption.Is(e, token))
        {
            return new(StoredException.Caught(e));
        }
    }
}
