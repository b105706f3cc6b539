namespace Unfazed;

/// <summary>Starts pipelines.</summary>
public static class Failable
{
    /// <summary>Starts a pipeline whose lambdas run under <paramref name="policy"/>. Lazy: nothing is read until a terminal runs.</summary>
    public static Failable<T> AsFailable<T>(this IEnumerable<T> source, ErrorPolicy policy)
    {
        ArgumentNullException.ThrowIfNull(source);
        ArgumentNullException.ThrowIfNull(policy);
        return Failable<T>.Of(new SourcePlan<T>(source), new(policy), concurrency: 1);
    }

    /// <inheritdoc cref="AsFailable{T}(IEnumerable{T}, ErrorPolicy)"/>
    public static AsyncFailable<T> AsFailable<T>(this IAsyncEnumerable<T> source, ErrorPolicy policy)
    {
        ArgumentNullException.ThrowIfNull(source);
        ArgumentNullException.ThrowIfNull(policy);
        return AsyncFailable<T>.Of(run => new AsyncSourceCursor<T>(source, new(run)), new(policy));
    }

    /// <summary>Drops nulls. They are not failures.</summary>
    public static Failable<T> WhereNotNull<T>(this Failable<T?> source)
        where T : class
    {
        ArgumentNullException.ThrowIfNull(source);
        return source.OfType<T>();
    }

    /// <summary>Drops nulls. They are not failures.</summary>
    public static Failable<T> WhereNotNull<T>(this Failable<T?> source)
        where T : struct
    {
        ArgumentNullException.ThrowIfNull(source);
        return source.ThenWithoutLambda(Stages.Present<T>());
    }

    /// <summary>Drops nulls. They are not failures.</summary>
    public static AsyncFailable<T> WhereNotNull<T>(this AsyncFailable<T?> source)
        where T : class
    {
        ArgumentNullException.ThrowIfNull(source);
        return source.OfType<T>();
    }

    /// <summary>Drops nulls. They are not failures.</summary>
    public static AsyncFailable<T> WhereNotNull<T>(this AsyncFailable<T?> source)
        where T : struct
    {
        ArgumentNullException.ThrowIfNull(source);
        return source.Then(Stages.Present<T>());
    }
}
