using System.Runtime.CompilerServices;

namespace Unfazed;

public partial class ErrorPolicy
{
    /// <summary>A delegate that awaits <paramref name="action"/> under the policy each time it is called.</summary>
    [OverloadResolutionPriority(1)]
    public Func<CancellationToken, ValueTask> WrapAsync(Func<CancellationToken, ValueTask> action)
    {
        ArgumentNullException.ThrowIfNull(action);
        return async token => await RunAsync(action, token).ConfigureAwait(false);
    }

    /// <inheritdoc cref="WrapAsync(Func{CancellationToken, ValueTask})"/>
    public Func<CancellationToken, Task> WrapAsync(Func<CancellationToken, Task> action)
    {
        ArgumentNullException.ThrowIfNull(action);
        return async token => await RunAsync(action, token).ConfigureAwait(false);
    }

    /// <inheritdoc cref="WrapAsync(Func{CancellationToken, ValueTask})"/>
    [OverloadResolutionPriority(1)]
    public Func<T, CancellationToken, ValueTask> WrapAsync<T>(Func<T, CancellationToken, ValueTask> action)
    {
        ArgumentNullException.ThrowIfNull(action);
        return async (a, token) =>
            await RunAsync((action, a), static (s, token) => s.action(s.a, token), token).ConfigureAwait(false);
    }

    /// <inheritdoc cref="WrapAsync(Func{CancellationToken, ValueTask})"/>
    public Func<T, CancellationToken, Task> WrapAsync<T>(Func<T, CancellationToken, Task> action)
    {
        ArgumentNullException.ThrowIfNull(action);
        return async (a, token) =>
            await RunAsync((action, a), static (s, token) => s.action(s.a, token), token).ConfigureAwait(false);
    }

    /// <inheritdoc cref="WrapAsync(Func{CancellationToken, ValueTask})"/>
    [OverloadResolutionPriority(1)]
    public Func<T1, T2, CancellationToken, ValueTask> WrapAsync<T1, T2>(Func<T1, T2, CancellationToken, ValueTask> action)
    {
        ArgumentNullException.ThrowIfNull(action);
        return async (a, b, token) =>
            await RunAsync((action, a, b), static (s, token) => s.action(s.a, s.b, token), token).ConfigureAwait(false);
    }

    /// <inheritdoc cref="WrapAsync(Func{CancellationToken, ValueTask})"/>
    public Func<T1, T2, CancellationToken, Task> WrapAsync<T1, T2>(Func<T1, T2, CancellationToken, Task> action)
    {
        ArgumentNullException.ThrowIfNull(action);
        return async (a, b, token) =>
            await RunAsync((action, a, b), static (s, token) => s.action(s.a, s.b, token), token).ConfigureAwait(false);
    }

    /// <inheritdoc cref="WrapAsync(Func{CancellationToken, ValueTask})"/>
    [OverloadResolutionPriority(1)]
    public Func<T1, T2, T3, CancellationToken, ValueTask> WrapAsync<T1, T2, T3>(Func<T1, T2, T3, CancellationToken, ValueTask> action)
    {
        ArgumentNullException.ThrowIfNull(action);
        return async (a, b, c, token) =>
            await RunAsync((action, a, b, c), static (s, token) => s.action(s.a, s.b, s.c, token), token).ConfigureAwait(false);
    }

    /// <inheritdoc cref="WrapAsync(Func{CancellationToken, ValueTask})"/>
    public Func<T1, T2, T3, CancellationToken, Task> WrapAsync<T1, T2, T3>(Func<T1, T2, T3, CancellationToken, Task> action)
    {
        ArgumentNullException.ThrowIfNull(action);
        return async (a, b, c, token) =>
            await RunAsync((action, a, b, c), static (s, token) => s.action(s.a, s.b, s.c, token), token).ConfigureAwait(false);
    }

    /// <summary>
    /// A delegate that awaits <paramref name="function"/> under the policy, and returns <paramref name="fallback"/> after a handled
    /// failure.
    /// </summary>
    [OverloadResolutionPriority(1)]
    public Func<CancellationToken, ValueTask<TResult>> WrapAsync<TResult>(
        Func<CancellationToken, ValueTask<TResult>> function, TResult fallback)
    {
        ArgumentNullException.ThrowIfNull(function);
        return async token => (await TryAsync(function, token).ConfigureAwait(false)).ValueOr(fallback);
    }

    /// <inheritdoc cref="WrapAsync{TResult}(Func{CancellationToken, ValueTask{TResult}}, TResult)"/>
    public Func<CancellationToken, Task<TResult>> WrapAsync<TResult>(Func<CancellationToken, Task<TResult>> function, TResult fallback)
    {
        ArgumentNullException.ThrowIfNull(function);
        return async token => (await TryAsync(function, token).ConfigureAwait(false)).ValueOr(fallback);
    }

    /// <inheritdoc cref="WrapAsync{TResult}(Func{CancellationToken, ValueTask{TResult}}, TResult)"/>
    [OverloadResolutionPriority(1)]
    public Func<T, CancellationToken, ValueTask<TResult>> WrapAsync<T, TResult>(
        Func<T, CancellationToken, ValueTask<TResult>> function, TResult fallback)
    {
        ArgumentNullException.ThrowIfNull(function);
        return async (a, token) =>
            (await TryAsync((function, a), static (s, token) => s.function(s.a, token), token).ConfigureAwait(false)).ValueOr(fallback);
    }

    /// <inheritdoc cref="WrapAsync{TResult}(Func{CancellationToken, ValueTask{TResult}}, TResult)"/>
    public Func<T, CancellationToken, Task<TResult>> WrapAsync<T, TResult>(
        Func<T, CancellationToken, Task<TResult>> function, TResult fallback)
    {
        ArgumentNullException.ThrowIfNull(function);
        return async (a, token) =>
            (await TryAsync((function, a), static (s, token) => s.function(s.a, token), token).ConfigureAwait(false)).ValueOr(fallback);
    }

    /// <inheritdoc cref="WrapAsync{TResult}(Func{CancellationToken, ValueTask{TResult}}, TResult)"/>
    [OverloadResolutionPriority(1)]
    public Func<T1, T2, CancellationToken, ValueTask<TResult>> WrapAsync<T1, T2, TResult>(
        Func<T1, T2, CancellationToken, ValueTask<TResult>> function, TResult fallback)
    {
        ArgumentNullException.ThrowIfNull(function);
        return async (a, b, token) =>
            (await TryAsync((function, a, b), static (s, token) => s.function(s.a, s.b, token), token).ConfigureAwait(false))
                .ValueOr(fallback);
    }

    /// <inheritdoc cref="WrapAsync{TResult}(Func{CancellationToken, ValueTask{TResult}}, TResult)"/>
    public Func<T1, T2, CancellationToken, Task<TResult>> WrapAsync<T1, T2, TResult>(
        Func<T1, T2, CancellationToken, Task<TResult>> function, TResult fallback)
    {
        ArgumentNullException.ThrowIfNull(function);
        return async (a, b, token) =>
            (await TryAsync((function, a, b), static (s, token) => s.function(s.a, s.b, token), token).ConfigureAwait(false))
                .ValueOr(fallback);
    }

    /// <inheritdoc cref="WrapAsync{TResult}(Func{CancellationToken, ValueTask{TResult}}, TResult)"/>
    [OverloadResolutionPriority(1)]
    public Func<T1, T2, T3, CancellationToken, ValueTask<TResult>> WrapAsync<T1, T2, T3, TResult>(
        Func<T1, T2, T3, CancellationToken, ValueTask<TResult>> function, TResult fallback)
    {
        ArgumentNullException.ThrowIfNull(function);
        return async (a, b, c, token) =>
            (await TryAsync((function, a, b, c), static (s, token) => s.function(s.a, s.b, s.c, token), token).ConfigureAwait(false))
                .ValueOr(fallback);
    }

    /// <inheritdoc cref="WrapAsync{TResult}(Func{CancellationToken, ValueTask{TResult}}, TResult)"/>
    public Func<T1, T2, T3, CancellationToken, Task<TResult>> WrapAsync<T1, T2, T3, TResult>(
        Func<T1, T2, T3, CancellationToken, Task<TResult>> function, TResult fallback)
    {
        ArgumentNullException.ThrowIfNull(function);
        return async (a, b, c, token) =>
            (await TryAsync((function, a, b, c), static (s, token) => s.function(s.a, s.b, s.c, token), token).ConfigureAwait(false))
                .ValueOr(fallback);
    }
}
