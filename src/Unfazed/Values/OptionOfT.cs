using System.Diagnostics;
using System.Diagnostics.CodeAnalysis;

namespace Unfazed;

/// <summary>A value or nothing. <c>default</c> is None. It holds null only where <typeparamref name="T"/> is nullable. Immutable.</summary>
[DebuggerDisplay("{ToString(),nq}")]
public readonly partial struct Option<T> : IEquatable<Option<T>>
{
    private readonly T _value;

    internal Option(T value)
    {
        _value = value;
        IsSome = true;
    }

    /// <summary>Whether there is a value.</summary>
    public bool IsSome { get; }

    /// <summary>Whether there is no value.</summary>
    public bool IsNone => !IsSome;

    /// <summary>Whether both are None, or hold equal values.</summary>
    public static bool operator ==(Option<T> left, Option<T> right) => left.Equals(right);

    /// <summary>The opposite of <c>==</c>.</summary>
    public static bool operator !=(Option<T> left, Option<T> right) => !left.Equals(right);

    /// <summary>Gives the value, if there is one.</summary>
    public bool TryGetValue([MaybeNullWhen(false)] out T value)
    {
        value = _value;
        return IsSome;
    }

    /// <summary>The value, or <paramref name="fallback"/>.</summary>
    public T ValueOr(T fallback) => IsSome ? _value : fallback;

    /// <summary>The value, or what <paramref name="fallback"/> returns. It is called only for None.</summary>
    public T ValueOrElse(Func<T> fallback)
    {
        ArgumentNullException.ThrowIfNull(fallback);
        return IsSome ? _value : fallback();
    }

    /// <summary>The value; for None, throws what <paramref name="error"/> makes.</summary>
    /// <exception cref="InvalidOperationException">There is no value and no <paramref name="error"/>.</exception>
    public T ValueOrThrow(Func<Exception>? error = null) =>
        IsSome
            ? _value
            : throw StoredException.Given(error?.Invoke() ?? new InvalidOperationException($"The Option<{typeof(T).Name}> has no value."))
                .Throw();

    /// <summary>Calls one of the two functions and returns its result.</summary>
    public TResult Match<TResult>(Func<T, TResult> some, Func<TResult> none)
    {
        ArgumentNullException.ThrowIfNull(some);
        ArgumentNullException.ThrowIfNull(none);
        return IsSome ? some(_value) : none();
    }

    /// <summary>Calls <paramref name="some"/> with the value, or else <paramref name="none"/>.</summary>
    public void Switch(Action<T> some, Action? none = null)
    {
        ArgumentNullException.ThrowIfNull(some);
        if (IsSome)
        {
            some(_value);
        }
        else
        {
            none?.Invoke();
        }
    }

    /// <summary>A sequence of the one value, or an empty one.</summary>
    public IEnumerable<T> AsEnumerable() => IsSome ? [_value] : [];

    /// <summary>A success with the value; for None, a failure with what <paramref name="error"/> makes.</summary>
    /// <exception cref="InvalidOperationException"><paramref name="error"/> returned null.</exception>
    public Result<T> ToResult(Func<Exception> error)
    {
        ArgumentNullException.ThrowIfNull(error);
        return IsSome
            ? new(_value)
            : Result.Failure<T>(error() ?? throw new InvalidOperationException("The lambda returned null instead of an exception."));
    }

    /// <summary><c>Some(value)</c> or <c>None</c>.</summary>
    public override string ToString() => IsSome ? $"Some({_value?.ToString() ?? "null"})" : "None";

    /// <inheritdoc/>
    public bool Equals(Option<T> other) => IsSome == other.IsSome && EqualityComparer<T>.Default.Equals(_value, other._value);

    /// <inheritdoc/>
    public override bool Equals([NotNullWhen(true)] object? obj) => obj is Option<T> other && Equals(other);

    /// <inheritdoc/>
    public override int GetHashCode() => HashCode.Combine(IsSome, _value);
}
