namespace Unfazed;

/// <summary>Builds functions of functions. Nothing runs until the result is called, and nothing is caught.</summary>
public static class Functions
{
    /// <summary>A function that passes the result of <paramref name="first"/> to <paramref name="second"/>.</summary>
    public static Func<T, TResult> Then<T, TNext, TResult>(this Func<T, TNext> first, Func<TNext, TResult> second)
    {
        ArgumentNullException.ThrowIfNull(first);
        ArgumentNullException.ThrowIfNull(second);
        return input => second(first(input));
    }

    /// <summary>Both predicates. <paramref name="second"/> runs only if <paramref name="first"/> is true.</summary>
    public static Func<T, bool> And<T>(this Func<T, bool> first, Func<T, bool> second)
    {
        ArgumentNullException.ThrowIfNull(first);
        ArgumentNullException.ThrowIfNull(second);
        return input => first(input) && second(input);
    }

    /// <summary>Either predicate. <paramref name="second"/> runs only if <paramref name="first"/> is false.</summary>
    public static Func<T, bool> Or<T>(this Func<T, bool> first, Func<T, bool> second)
    {
        ArgumentNullException.ThrowIfNull(first);
        ArgumentNullException.ThrowIfNull(second);
        return input => first(input) || second(input);
    }

    /// <summary>The opposite predicate.</summary>
    public static Func<T, bool> Not<T>(this Func<T, bool> predicate)
    {
        ArgumentNullException.ThrowIfNull(predicate);
        return input => !predicate(input);
    }

    /// <summary>The function with its first argument fixed.</summary>
    public static Func<T2, TResult> Partial<T1, T2, TResult>(this Func<T1, T2, TResult> function, T1 first)
    {
        ArgumentNullException.ThrowIfNull(function);
        return second => function(first, second);
    }

    /// <summary>The function with its first argument fixed.</summary>
    public static Func<T2, T3, TResult> Partial<T1, T2, T3, TResult>(this Func<T1, T2, T3, TResult> function, T1 first)
    {
        ArgumentNullException.ThrowIfNull(function);
        return (second, third) => function(first, second, third);
    }

    /// <summary>The action with its first argument fixed.</summary>
    public static Action<T2> Partial<T1, T2>(this Action<T1, T2> action, T1 first)
    {
        ArgumentNullException.ThrowIfNull(action);
        return second => action(first, second);
    }

    /// <summary>A thread-safe function that keeps the <paramref name="capacity"/> most recently used results.</summary>
    /// <remarks>
    /// Concurrent callers of one key share one call. Null keys and results are kept; exceptions and failed tasks are not.
    /// If a shared call is cancelled, only its own caller is: the others try again.
    /// The function may call the memoized one. Where waiting for a key would deadlock such calls, it runs again instead.
    /// </remarks>
    /// <exception cref="ArgumentOutOfRangeException"><paramref name="capacity"/> is less than 1.</exception>
    public static Func<T, TResult> Memoize<T, TResult>(this Func<T, TResult> function, int capacity = 10_000)
    {
        ArgumentNullException.ThrowIfNull(function);
        return AsyncMemos.Of(function, capacity) ?? new Memo<T, TResult>(function, capacity).Get;
    }

    /// <inheritdoc cref="Memoize{T, TResult}(Func{T, TResult}, int)"/>
    public static Func<T, ValueTask<TResult>> Memoize<T, TResult>(this Func<T, ValueTask<TResult>> function, int capacity = 10_000)
    {
        ArgumentNullException.ThrowIfNull(function);
        return AsyncMemos.OfValueTaskWithResult(function, capacity);
    }

    /// <summary>An action that calls <paramref name="changed"/> if <paramref name="action"/> returns and the state differs.</summary>
    /// <remarks><paramref name="state"/> must return a snapshot, such as a count or a tuple: an object always equals itself.</remarks>
    public static Action<T> OnChange<T, TState>(this Action<T> action, Func<T, TState> state, Action<T> changed)
    {
        ArgumentNullException.ThrowIfNull(action);
        ArgumentNullException.ThrowIfNull(state);
        ArgumentNullException.ThrowIfNull(changed);
        return target =>
        {
            var before = state(target);
            action(target);
            if (!EqualityComparer<TState>.Default.Equals(before, state(target)))
            {
                changed(target);
            }
        };
    }
}
