namespace Unfazed;

public readonly partial struct Option<T>
{
    /// <summary>Transforms the value. A null result is kept as <c>Some(null)</c>.</summary>
    public Option<TResult> Map<TResult>(Func<T, TResult> map)
    {
        ArgumentNullException.ThrowIfNull(map);
        return IsSome ? new(map(_value)) : default;
    }

    /// <summary>Transforms the value. A null result gives None.</summary>
    public Option<TResult> MapNotNull<TResult>(Func<T, TResult?> map)
        where TResult : notnull
    {
        ArgumentNullException.ThrowIfNull(map);
        return IsSome && map(_value) is { } result ? new(result) : default;
    }

    /// <summary>Transforms the value. A null result gives None.</summary>
    public Option<TResult> MapNotNull<TResult>(Func<T, TResult?> map)
        where TResult : struct
    {
        ArgumentNullException.ThrowIfNull(map);
        return IsSome ? Option.FromNullable(map(_value)) : default;
    }

    /// <summary>Passes the value to a step that may itself give None.</summary>
    public Option<TResult> Bind<TResult>(Func<T, Option<TResult>> bind)
    {
        ArgumentNullException.ThrowIfNull(bind);
        return IsSome ? bind(_value) : default;
    }

    /// <summary>This option if its value passes <paramref name="predicate"/>, otherwise None.</summary>
    public Option<T> Where(Func<T, bool> predicate)
    {
        ArgumentNullException.ThrowIfNull(predicate);
        return IsSome && predicate(_value) ? this : default;
    }

    /// <summary>This option if it has a value. Only otherwise is <paramref name="alternative"/> called.</summary>
    public Option<T> OrElse(Func<Option<T>> alternative)
    {
        ArgumentNullException.ThrowIfNull(alternative);
        return IsSome ? this : alternative();
    }

    /// <summary>Both values, or None if either is missing.</summary>
    public Option<(T First, TOther Second)> Zip<TOther>(Option<TOther> other) => Zip(other, static (first, second) => (first, second));

    /// <summary>Both values combined, or None if either is missing.</summary>
    public Option<TResult> Zip<TOther, TResult>(Option<TOther> other, Func<T, TOther, TResult> combine)
    {
        ArgumentNullException.ThrowIfNull(combine);
        return IsSome && other.IsSome ? new(combine(_value, other._value)) : default;
    }

    /// <summary><see cref="Map"/> under the name that query syntax needs.</summary>
    public Option<TResult> Select<TResult>(Func<T, TResult> map) => Map(map);

    /// <summary><see cref="Bind"/> that keeps the earlier value, for a query with several <c>from</c> clauses.</summary>
    public Option<TResult> SelectMany<TNext, TResult>(Func<T, Option<TNext>> bind, Func<T, TNext, TResult> combine)
    {
        ArgumentNullException.ThrowIfNull(combine);
        return Zip(Bind(bind), combine);
    }
}
