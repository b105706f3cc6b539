using System.Diagnostics.CodeAnalysis;

namespace Unfazed;

/// <summary>A value or nothing. <c>default</c> is None. It holds null only where <typeparamref name="T"/> is nullable. Immutable.</summary>
public readonly struct Option<T> : IEquatable<Option<T>>
{
    private readonly T _value;

    internal Option(T value)
    {
        _value = value;
        IsSome = true;
    }

    /// <summary>Whether there is a value.</summary>
    public bool IsSome { get; }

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

    /// <summary>The value; for None, throws what <paramref name="error"/> makes.</summary>
    /// <exception cref="InvalidOperationException">There is no value and no <paramref name="error"/>.</exception>
    public T ValueOrThrow(Func<Exception>? error = null) =>
        IsSome ? _value : throw (error?.Invoke() ?? new InvalidOperationException($"The Option<{typeof(T).Name}> has no value.")).Rethrow();

    /// <inheritdoc/>
    public bool Equals(Option<T> other) => IsSome == other.IsSome && EqualityComparer<T>.Default.Equals(_value, other._value);

    /// <inheritdoc/>
    public override bool Equals([NotNullWhen(true)] object? obj) => obj is Option<T> other && Equals(other);

    /// <inheritdoc/>
    public override int GetHashCode() => HashCode.Combine(IsSome, _value);
}
