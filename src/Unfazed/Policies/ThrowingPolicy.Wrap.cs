using System.Runtime.CompilerServices;

namespace Unfazed;

public sealed partial class ThrowingPolicy
{
    /// <summary>A delegate that runs <paramref name="function"/> under the policy each time it is called.</summary>
    public Func<TResult> Wrap<TResult>(Func<TResult> function)
    {
        ArgumentNullException.ThrowIfNull(function);
        return () => Get(function);
    }

    /// <inheritdoc cref="Wrap{TResult}(Func{TResult})"/>
    public Func<T, TResult> Wrap<T, TResult>(Func<T, TResult> function)
    {
        ArgumentNullException.ThrowIfNull(function);
        return a => Get((function, a), static s => s.function(s.a));
    }

    /// <inheritdoc cref="Wrap{TResult}(Func{TResult})"/>
    public Func<T1, T2, TResult> Wrap<T1, T2, TResult>(Func<T1, T2, TResult> function)
    {
        ArgumentNullException.ThrowIfNull(function);
        return (a, b) => Get((function, a, b), static s => s.function(s.a, s.b));
    }

    /// <inheritdoc cref="Wrap{TResult}(Func{TResult})"/>
    public Func<T1, T2, T3, TResult> Wrap<T1, T2, T3, TResult>(Func<T1, T2, T3, TResult> function)
    {
        ArgumentNullException.ThrowIfNull(function);
        return (a, b, c) => Get((function, a, b, c), static s => s.function(s.a, s.b, s.c));
    }

    /// <inheritdoc cref="ErrorPolicy.WrapPredicate" path="/summary"/>
    public Predicate<T> WrapPredicate<T>(Predicate<T> predicate)
    {
        ArgumentNullException.ThrowIfNull(predicate);
        return Wrap<T, bool>(predicate.Invoke).Invoke;
    }

    /// <inheritdoc cref="ErrorPolicy.WrapComparison" path="/summary"/>
    public Comparison<T> WrapComparison<T>(Comparison<T> comparison)
    {
        ArgumentNullException.ThrowIfNull(comparison);
        return Wrap<T, T, int>(comparison.Invoke).Invoke;
    }

    /// <summary>A delegate that awaits <paramref name="function"/> under the policy each time it is called.</summary>
    [OverloadResolutionPriority(1)]
    public Func<CancellationToken, ValueTask<TResult>> WrapAsync<TResult>(Func<CancellationToken, ValueTask<TResult>> function)
    {
        ArgumentNullException.ThrowIfNull(function);
        return async token => await GetAsync(function, token).ConfigureAwait(false);
    }

    /// <inheritdoc cref="WrapAsync{TResult}(Func{CancellationToken, ValueTask{TResult}})"/>
    public Func<CancellationToken, Task<TResult>> WrapAsync<TResult>(Func<CancellationToken, Task<TResult>> function)
    {
        ArgumentNullException.ThrowIfNull(function);
        return async token => await GetAsync(function, token).ConfigureAwait(false);
    }

    /// <inheritdoc cref="WrapAsync{TResult}(Func{CancellationToken, ValueTask{TResult}})"/>
    [OverloadResolutionPriority(1)]
    public Func<T, CancellationToken, ValueTask<TResult>> WrapAsync<T, TResult>(Func<T, CancellationToken, ValueTask<TResult>> function)
    {
        ArgumentNullException.ThrowIfNull(function);
        return async (a, token) =>
            await GetAsync((function, a), static (s, token) => s.function(s.a, token), token).ConfigureAwait(false);
    }

    /// <inheritdoc cref="WrapAsync{TResult}(Func{CancellationToken, ValueTask{TResult}})"/>
    public Func<T, CancellationToken, Task<TResult>> WrapAsync<T, TResult>(Func<T, CancellationToken, Task<TResult>> function)
    {
        ArgumentNullException.ThrowIfNull(function);
        return async (a, token) =>
            await GetAsync((function, a), static (s, token) => s.function(s.a, token), token).ConfigureAwait(false);
    }

    /// <inheritdoc cref="WrapAsync{TResult}(Func{CancellationToken, ValueTask{TResult}})"/>
    [OverloadResolutionPriority(1)]
    public Func<T1, T2, CancellationToken, ValueTask<TResult>> WrapAsync<T1, T2, TResult>(
        Func<T1, T2, CancellationToken, ValueTask<TResult>> function)
    {
        ArgumentNullException.ThrowIfNull(function);
        return async (a, b, token) =>
            await GetAsync((function, a, b), static (s, token) => s.function(s.a, s.b, token), token).ConfigureAwait(false);
    }

    /// <inheritdoc cref="WrapAsync{TResult}(Func{CancellationToken, ValueTask{TResult}})"/>
    public Func<T1, T2, CancellationToken, Task<TResult>> WrapAsync<T1, T2, TResult>(
        Func<T1, T2, CancellationToken, Task<TResult>> function)
    {
        ArgumentNullException.ThrowIfNull(function);
        return async (a, b, token) =>
            await GetAsync((function, a, b), static (s, token) => s.function(s.a, s.b, token), token).ConfigureAwait(false);
    }

    /// <inheritdoc cref="WrapAsync{TResult}(Func{CancellationToken, ValueTask{TResult}})"/>
    [OverloadResolutionPriority(1)]
    public Func<T1, T2, T3, CancellationToken, ValueTask<TResult>> WrapAsync<T1, T2, T3, TResult>(
        Func<T1, T2, T3, CancellationToken, ValueTask<TResult>> function)
    {
        ArgumentNullException.ThrowIfNull(function);
        return async (a, b, c, token) =>
            await GetAsync((function, a, b, c), static (s, token) => s.function(s.a, s.b, s.c, token), token).ConfigureAwait(false);
    }

    /// <inheritdoc cref="WrapAsync{TResult}(Func{CancellationToken, ValueTask{TResult}})"/>
    public Func<T1, T2, T3, CancellationToken, Task<TResult>> WrapAsync<T1, T2, T3, TResult>(
        Func<T1, T2, T3, CancellationToken, Task<TResult>> function)
    {
        ArgumentNullException.ThrowIfNull(function);
        return async (a, b, c, token) =>
            await GetAsync((function, a, b, c), static (s, token) => s.function(s.a, s.b, s.c, token), token).ConfigureAwait(false);
    }
}
