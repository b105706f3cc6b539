namespace Unfazed;

public readonly partial struct Result<T>
{
    /// <summary>Transforms the value. An exception of <paramref name="map"/> is not caught; <see cref="TryMap"/> catches.</summary>
    public Result<TResult> Map<TResult>(Func<T, TResult> map)
    {
        ArgumentNullException.ThrowIfNull(map);
        return IsSuccess ? Result.Success(map(_value)) : new(_error);
    }

    /// <summary>Transforms the value, and returns an exception of <paramref name="map"/> as a failure. Cancellation is thrown.</summary>
    public Result<TResult> TryMap<TResult>(Func<T, TResult> map)
    {
        ArgumentNullException.ThrowIfNull(map);
        return IsSuccess ? Result.Try(_value, map) : new(_error);
    }

    /// <summary>Passes the value to a step that may itself give a failure. Nothing is caught.</summary>
    public Result<TResult> Bind<TResult>(Func<T, Result<TResult>> bind)
    {
        ArgumentNullException.ThrowIfNull(bind);
        return IsSuccess ? bind(_value) : new(_error);
    }

    /// <summary>Turns a failure of type <typeparamref name="TException"/> into a success. Other failures stay.</summary>
    public Result<T> Recover<TException>(Func<TException, T> recover)
        where TException : Exception
    {
        ArgumentNullException.ThrowIfNull(recover);
        return Error is TException error ? new(Handle(error, recover)) : this;
    }

    /// <summary>Replaces the exception of a failure. The original stays reachable: as a cause of the new one, or else suppressed.</summary>
    /// <exception cref="InvalidOperationException"><paramref name="map"/> returned null.</exception>
    public Result<T> MapError(Func<Exception, Exception> map)
    {
        ArgumentNullException.ThrowIfNull(map);
        if (Error is not { } error)
        {
            return this;
        }

        var mapped = Handle(error, map) ?? throw new InvalidOperationException("The lambda returned null instead of an exception.", error);
        mapped.KeepReachable(error);
        return ReferenceEquals(mapped, error) ? this : Result.Failure<T>(mapped);
    }

    /// <summary><see cref="Map"/> under the name that query syntax needs.</summary>
    public Result<TResult> Select<TResult>(Func<T, TResult> map) => Map(map);

    /// <summary><see cref="Bind"/> that keeps the earlier value, for a query with several <c>from</c> clauses.</summary>
    public Result<TResult> SelectMany<TNext, TResult>(Func<T, Result<TNext>> bind, Func<T, TNext, TResult> combine)
    {
        ArgumentNullException.ThrowIfNull(combine);
        var next = Bind(bind);
        return next.IsSuccess ? Result.Success(combine(_value, next._value)) : new(next._error);
    }
}
