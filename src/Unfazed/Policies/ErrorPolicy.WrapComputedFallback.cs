using System.Runtime.CompilerServices;

namespace Unfazed;

// A null or default fallback fits these overloads too, so they rank below the ones that take a value.
public partial class ErrorPolicy
{
    /// <summary>
    /// A delegate that runs <paramref name="function"/> under the policy, and after a handled failure returns what
    /// <paramref name="fallback"/> makes of the exception.
    /// </summary>
    /// <remarks>The policy does not cover the fallback. If that throws, the failure is suppressed on its exception.</remarks>
    [OverloadResolutionPriority(-1)]
    public Func<TResult> Wrap<TResult>(Func<TResult> function, Func<Exception, TResult> fallback)
    {
        ArgumentNullException.ThrowIfNull(function);
        ArgumentNullException.ThrowIfNull(fallback);
        return () => Try(function).ValueOrElse(fallback);
    }

    /// <inheritdoc cref="Wrap{TResult}(Func{TResult}, Func{Exception, TResult})"/>
    [OverloadResolutionPriority(-1)]
    public Func<T, TResult> Wrap<T, TResult>(Func<T, TResult> function, Func<Exception, TResult> fallback)
    {
        ArgumentNullException.ThrowIfNull(function);
        ArgumentNullException.ThrowIfNull(fallback);
        return a => Try((function, a), static s => s.function(s.a)).ValueOrElse(fallback);
    }

    /// <inheritdoc cref="Wrap{TResult}(Func{TResult}, Func{Exception, TResult})"/>
    [OverloadResolutionPriority(-1)]
    public Func<T1, T2, TResult> Wrap<T1, T2, TResult>(Func<T1, T2, TResult> function, Func<Exception, TResult> fallback)
    {
        ArgumentNullException.ThrowIfNull(function);
        ArgumentNullException.ThrowIfNull(fallback);
        return (a, b) => Try((function, a, b), static s => s.function(s.a, s.b)).ValueOrElse(fallback);
    }

    /// <inheritdoc cref="Wrap{TResult}(Func{TResult}, Func{Exception, TResult})"/>
    [OverloadResolutionPriority(-1)]
    public Func<T1, T2, T3, TResult> Wrap<T1, T2, T3, TResult>(Func<T1, T2, T3, TResult> function, Func<Exception, TResult> fallback)
    {
        ArgumentNullException.ThrowIfNull(function);
        ArgumentNullException.ThrowIfNull(fallback);
        return (a, b, c) => Try((function, a, b, c), static s => s.function(s.a, s.b, s.c)).ValueOrElse(fallback);
    }

    /// <inheritdoc cref="Wrap{TResult}(Func{TResult}, Func{Exception, TResult})"/>
    [OverloadResolutionPriority(-1)]
    public Func<CancellationToken, ValueTask<TResult>> WrapAsync<TResult>(
        Func<CancellationToken, ValueTask<TResult>> function, Func<Exception, TResult> fallback)
    {
        ArgumentNullException.ThrowIfNull(function);
        ArgumentNullException.ThrowIfNull(fallback);
        return async token => (await TryAsync(function, token).ConfigureAwait(false)).ValueOrElse(fallback);
    }

    /// <inheritdoc cref="Wrap{TResult}(Func{TResult}, Func{Exception, TResult})"/>
    [OverloadResolutionPriority(-2)]
    public Func<CancellationToken, Task<TResult>> WrapAsync<TResult>(
        Func<CancellationToken, Task<TResult>> function, Func<Exception, TResult> fallback)
    {
        ArgumentNullException.ThrowIfNull(function);
        ArgumentNullException.ThrowIfNull(fallback);
        return async token => (await TryAsync(function, token).ConfigureAwait(false)).ValueOrElse(fallback);
    }

    /// <inheritdoc cref="Wrap{TResult}(Func{TResult}, Func{Exception, TResult})"/>
    [OverloadResolutionPriority(-1)]
    public Func<T, CancellationToken, ValueTask<TResult>> WrapAsync<T, TResult>(
        Func<T, CancellationToken, ValueTask<TResult>> function, Func<Exception, TResult> fallback)
    {
        ArgumentNullException.ThrowIfNull(function);
        ArgumentNullException.ThrowIfNull(fallback);
        return async (a, token) =>
            (await TryAsync((function, a), static (s, token) => s.function(s.a, token), token).ConfigureAwait(false))
                .ValueOrElse(fallback);
    }

    /// <inheritdoc cref="Wrap{TResult}(Func{TResult}, Func{Exception, TResult})"/>
    [OverloadResolutionPriority(-2)]
    public Func<T, CancellationToken, Task<TResult>> WrapAsync<T, TResult>(
        Func<T, CancellationToken, Task<TResult>> function, Func<Exception, TResult> fallback)
    {
        ArgumentNullException.ThrowIfNull(function);
        ArgumentNullException.ThrowIfNull(fallback);
        return async (a, token) =>
            (await TryAsync((function, a), static (s, token) => s.function(s.a, token), token).ConfigureAwait(false))
                .ValueOrElse(fallback);
    }

    /// <inheritdoc cref="Wrap{TResult}(Func{TResult}, Func{Exception, TResult})"/>
    [OverloadResolutionPriority(-1)]
    public Func<T1, T2, CancellationToken, ValueTask<TResult>> WrapAsync<T1, T2, TResult>(
        Func<T1, T2, CancellationToken, ValueTask<TResult>> function, Func<Exception, TResult> fallback)
    {
        ArgumentNullException.ThrowIfNull(function);
        ArgumentNullException.ThrowIfNull(fallback);
        return async (a, b, token) =>
            (await TryAsync((function, a, b), static (s, token) => s.function(s.a, s.b, token), token).ConfigureAwait(false))
                .ValueOrElse(fallback);
    }

    /// <inheritdoc cref="Wrap{TResult}(Func{TResult}, Func{Exception, TResult})"/>
    [OverloadResolutionPriority(-2)]
    public Func<T1, T2, CancellationToken, Task<TResult>> WrapAsync<T1, T2, TResult>(
        Func<T1, T2, CancellationToken, Task<TResult>> function, Func<Exception, TResult> fallback)
    {
        ArgumentNullException.ThrowIfNull(function);
        ArgumentNullException.ThrowIfNull(fallback);
        return async (a, b, token) =>
            (await TryAsync((function, a, b), static (s, token) => s.function(s.a, s.b, token), token).ConfigureAwait(false))
                .ValueOrElse(fallback);
    }

    /// <inheritdoc cref="Wrap{TResult}(Func{TResult}, Func{Exception, TResult})"/>
    [OverloadResolutionPriority(-1)]
    public Func<T1, T2, T3, CancellationToken, ValueTask<TResult>> WrapAsync<T1, T2, T3, TResult>(
        Func<T1, T2, T3, CancellationToken, ValueTask<TResult>> function, Func<Exception, TResult> fallback)
    {
        ArgumentNullException.ThrowIfNull(function);
        ArgumentNullException.ThrowIfNull(fallback);
        return async (a, b, c, token) =>
            (await TryAsync((function, a, b, c), static (s, token) => s.function(s.a, s.b, s.c, token), token).ConfigureAwait(false))
                .ValueOrElse(fallback);
    }

    /// <inheritdoc cref="Wrap{TResult}(Func{TResult}, Func{Exception, TResult})"/>
    [OverloadResolutionPriority(-2)]
    public Func<T1, T2, T3, CancellationToken, Task<TResult>> WrapAsync<T1, T2, T3, TResult>(
        Func<T1, T2, T3, CancellationToken, Task<TResult>> function, Func<Exception, TResult> fallback)
    {
        ArgumentNullException.ThrowIfNull(function);
        ArgumentNullException.ThrowIfNull(fallback);
        return async (a, b, c, token) =>
            (await TryAsync((function, a, b, c), static (s, token) => s.function(s.a, s.b, s.c, token), token).ConfigureAwait(false))
                .ValueOrElse(fallback);
    }
}
