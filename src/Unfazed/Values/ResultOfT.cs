using System.Diagnostics;
using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;

namespace Unfazed;

/// <summary>A value or the exception that took its place. <c>default</c> is a failure that says it was never assigned. Immutable.</summary>
/// <remarks>If a lambda that was given the failure throws, its exception goes on with the failure suppressed on it.</remarks>
[DebuggerDisplay("{ToString(),nq}")]
public readonly partial struct Result<T> : IEquatable<Result<T>>
{
    private readonly StoredException _error;
    private readonly T _value;

    internal Result(T value)
    {
        _value = value;
        IsSuccess = true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)] // A call, even on a cold path, keeps the caller's result out of registers.
    internal Result(StoredException error)
    {
        _value = default!;
        _error = error;
    }

    /// <summary>Whether there is a value.</summary>
    [MemberNotNullWhen(false, nameof(Error))]
    public bool IsSuccess { get; }

    /// <summary>Whether there is an exception in place of the value.</summary>
    [MemberNotNullWhen(true, nameof(Error))]
    public bool IsFailure => !IsSuccess;

    /// <summary>The exception, or null for a success.</summary>
    public Exception? Error => IsSuccess ? null : StoredError.Exception;

    /// <summary>The failure with its trace. A <c>default</c> gets a new one each time, lest it collect suppressed ones.</summary>
    internal StoredException StoredError => _error.Exception is not null
        ? _error
        : StoredException.Given(new InvalidOperationException($"The Result<{typeof(T).Name}> was never assigned."));

    /// <summary>Whether both hold equal values, or the same exception.</summary>
    public static bool operator ==(Result<T> left, Result<T> right) => left.Equals(right);

    /// <summary>The opposite of <c>==</c>.</summary>
    public static bool operator !=(Result<T> left, Result<T> right) => !left.Equals(right);

    /// <summary>Gives the value of a success.</summary>
    [MemberNotNullWhen(false, nameof(Error))]
    public bool TryGetValue([MaybeNullWhen(false)] out T value)
    {
        value = _value;
        return IsSuccess;
    }

    /// <summary>The value, or <paramref name="fallback"/>.</summary>
    public T ValueOr(T fallback) => IsSuccess ? _value : fallback;

    /// <summary>The value, or what <paramref name="fallback"/> makes of the exception.</summary>
    public T ValueOrElse(Func<Exception, T> fallback)
    {
        ArgumentNullException.ThrowIfNull(fallback);
        return IsSuccess ? _value : Handle(Error, fallback);
    }

    /// <summary>The value; for a failure, throws its exception with the original frames.</summary>
    public T ValueOrThrow() => IsSuccess ? _value : throw StoredError.Throw();

    /// <summary>Calls one of the two functions and returns its result.</summary>
    public TResult Match<TResult>(Func<T, TResult> success, Func<Exception, TResult> failure)
    {
        ArgumentNullException.ThrowIfNull(success);
        ArgumentNullException.ThrowIfNull(failure);
        return IsSuccess ? success(_value) : Handle(Error, failure);
    }

    /// <summary>Calls one of the two actions.</summary>
    public void Switch(Action<T> success, Action<Exception> failure)
    {
        ArgumentNullException.ThrowIfNull(success);
        ArgumentNullException.ThrowIfNull(failure);
        if (IsSuccess)
        {
            success(_value);
            return;
        }

        var error = Error;
        try
        {
            failure(error);
        }
        catch (Exception e) when (ExceptionFilter.Attach(e, error))
        {
            throw;
        }
    }

    /// <summary>The value, or None for a failure, whose exception is dropped.</summary>
    public Option<T> ToOption() => IsSuccess ? new(_value) : default;

    /// <summary><c>Success(value)</c>, or <c>Failure(type: message)</c>.</summary>
    public override string ToString() =>
        IsSuccess ? $"Success({_value?.ToString() ?? "null"})" : $"Failure({ExceptionText.Headline(Error)})";

    /// <inheritdoc/>
    public bool Equals(Result<T> other) =>
        IsSuccess == other.IsSuccess
        && Equals(_error.Exception, other._error.Exception)
        && EqualityComparer<T>.Default.Equals(_value, other._value);

    /// <inheritdoc/>
    public override bool Equals([NotNullWhen(true)] object? obj) => obj is Result<T> other && Equals(other);

    /// <inheritdoc/>
    public override int GetHashCode() => HashCode.Combine(IsSuccess, _error.Exception, _value);

    private static TResult Handle<TException, TResult>(TException error, Func<TException, TResult> handler)
        where TException : Exception
    {
        try
        {
            return handler(error);
        }
        catch (Exception e) when (ExceptionFilter.Attach(e, error))
        {
            throw;
        }
    }
}
