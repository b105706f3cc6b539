namespace Unfazed;

public partial class ErrorPolicy
{
    /// <summary>A delegate that runs <paramref name="action"/> under the policy each time it is called.</summary>
    public Action Wrap(Action action)
    {
        ArgumentNullException.ThrowIfNull(action);
        return () => Run(action);
    }

    /// <inheritdoc cref="Wrap(Action)"/>
    public Action<T> Wrap<T>(Action<T> action)
    {
        ArgumentNullException.ThrowIfNull(action);
        return a => Run((action, a), static s => s.action(s.a));
    }

    /// <inheritdoc cref="Wrap(Action)"/>
    public Action<T1, T2> Wrap<T1, T2>(Action<T1, T2> action)
    {
        ArgumentNullException.ThrowIfNull(action);
        return (a, b) => Run((action, a, b), static s => s.action(s.a, s.b));
    }

    /// <inheritdoc cref="Wrap(Action)"/>
    public Action<T1, T2, T3> Wrap<T1, T2, T3>(Action<T1, T2, T3> action)
    {
        ArgumentNullException.ThrowIfNull(action);
        return (a, b, c) => Run((action, a, b, c), static s => s.action(s.a, s.b, s.c));
    }

    /// <summary>
    /// A delegate that runs <paramref name="function"/> under the policy, and returns <paramref name="fallback"/> after a handled failure.
    /// </summary>
    public Func<TResult> Wrap<TResult>(Func<TResult> function, TResult fallback)
    {
        ArgumentNullException.ThrowIfNull(function);
        return () => Try(function).ValueOr(fallback);
    }

    /// <inheritdoc cref="Wrap{TResult}(Func{TResult}, TResult)"/>
    public Func<T, TResult> Wrap<T, TResult>(Func<T, TResult> function, TResult fallback)
    {
        ArgumentNullException.ThrowIfNull(function);
        return a => Try((function, a), static s => s.function(s.a)).ValueOr(fallback);
    }

    /// <inheritdoc cref="Wrap{TResult}(Func{TResult}, TResult)"/>
    public Func<T1, T2, TResult> Wrap<T1, T2, TResult>(Func<T1, T2, TResult> function, TResult fallback)
    {
        ArgumentNullException.ThrowIfNull(function);
        return (a, b) => Try((function, a, b), static s => s.function(s.a, s.b)).ValueOr(fallback);
    }

    /// <inheritdoc cref="Wrap{TResult}(Func{TResult}, TResult)"/>
    public Func<T1, T2, T3, TResult> Wrap<T1, T2, T3, TResult>(Func<T1, T2, T3, TResult> function, TResult fallback)
    {
        ArgumentNullException.ThrowIfNull(function);
        return (a, b, c) => Try((function, a, b, c), static s => s.function(s.a, s.b, s.c)).ValueOr(fallback);
    }

    /// <summary><c>Wrap</c> for the <see cref="Predicate{T}"/> that methods such as <see cref="List{T}.RemoveAll"/> take.</summary>
    public Predicate<T> WrapPredicate<T>(Predicate<T> predicate, bool fallback)
    {
        ArgumentNullException.ThrowIfNull(predicate);
        return Wrap<T, bool>(predicate.Invoke, fallback).Invoke;
    }

    /// <summary><c>Wrap</c> for the <see cref="Comparison{T}"/> that <see cref="List{T}.Sort(Comparison{T})"/> takes.</summary>
    /// <remarks>A fallback does not say where a bad item belongs, so a sort that meets one may leave good items out of order too.</remarks>
    public Comparison<T> WrapComparison<T>(Comparison<T> comparison, int fallback)
    {
        ArgumentNullException.ThrowIfNull(comparison);
        return Wrap<T, T, int>(comparison.Invoke, fallback).Invoke;
    }
}
