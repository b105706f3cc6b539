using System.Runtime.CompilerServices;

namespace Unfazed;

/// <summary>Starts pipelines.</summary>
public static class Failable
{
    /// <summary>Starts a pipeline whose lambdas run under <paramref name="policy"/>. Lazy: nothing is read until a terminal runs.</summary>
    /// <remarks>The policy does not cover the source. For a reader that parses as it reads, use <see cref="Read"/>.</remarks>
    public static Failable<T> AsFailable<T>(this IEnumerable<T> source, ErrorPolicy policy) => Start(source, policy, RunSettings.None);

    /// <summary>Starts a pipeline whose failures name their item, in the log and in <see cref="Failure.Label"/>.</summary>
    /// <param name="source">The items.</param>
    /// <param name="policy">What to do when a lambda fails.</param>
    /// <param name="label">
    /// What may be shown of the source's item, such as its ID. Called only for a failure that the policy handles.
    /// </param>
    public static Failable<T> AsFailable<T>(this IEnumerable<T> source, ErrorPolicy policy, Func<T, object?> label) =>
        Start(source, policy, RunSettings.None.WithLabel(label));

    /// <summary>Starts a pipeline that shows each handled failure to <paramref name="onFailure"/>, with the source's item.</summary>
    /// <param name="source">The items.</param>
    /// <param name="policy">What to do when a lambda fails.</param>
    /// <param name="onFailure">Called after the policy, whichever stage failed. If it throws, its exception ends the run.</param>
    public static Failable<T> AsFailable<T>(this IEnumerable<T> source, ErrorPolicy policy, Action<T, Exception> onFailure) =>
        Start(source, policy, RunSettings.None.WithOnFailure(onFailure));

    /// <inheritdoc cref="AsFailable{T}(IEnumerable{T}, ErrorPolicy)"/>
    public static AsyncFailable<T> AsFailable<T>(this IAsyncEnumerable<T> source, ErrorPolicy policy) =>
        Start(source, policy, RunSettings.None);

    /// <inheritdoc cref="AsFailable{T}(IEnumerable{T}, ErrorPolicy, Func{T, object})"/>
    public static AsyncFailable<T> AsFailable<T>(this IAsyncEnumerable<T> source, ErrorPolicy policy, Func<T, object?> label) =>
        Start(source, policy, RunSettings.None.WithLabel(label));

    /// <inheritdoc cref="AsFailable{T}(IEnumerable{T}, ErrorPolicy, Action{T, Exception})"/>
    public static AsyncFailable<T> AsFailable<T>(this IAsyncEnumerable<T> source, ErrorPolicy policy, Action<T, Exception> onFailure) =>
        Start(source, policy, RunSettings.None.WithOnFailure(onFailure));

    /// <summary>Starts a pipeline over a cursor, such as a CSV or database reader. A row that cannot be read costs only itself.</summary>
    /// <param name="moveNext">Moves to the next row, or returns false. If it throws, the run ends.</param>
    /// <param name="read">Reads the current row, under the policy.</param>
    /// <param name="policy">What to do when <paramref name="read"/> or a later lambda fails.</param>
    /// <param name="item">
    /// Gives the row's <see cref="Failure.Item"/>, such as its raw text. Called once for each row, before <paramref name="read"/>.
    /// If it throws, the run ends. Without it, the item is the value, or null if <paramref name="read"/> failed.
    /// </param>
    /// <remarks>The three are called in turn, before the cursor moves on. The pipeline neither rewinds nor disposes the cursor.</remarks>
    public static Failable<T> Read<T>(Func<bool> moveNext, Func<T> read, ErrorPolicy policy, Func<object?>? item = null)
    {
        ArgumentNullException.ThrowIfNull(moveNext);
        return Failable<T>.Of(new CursorPlan<T>(moveNext, Row(read, policy, item), policy), RunSettings.None);
    }

    /// <inheritdoc cref="Read"/>
    [OverloadResolutionPriority(2)]
    public static AsyncFailable<T> ReadAsync<T>(
        Func<CancellationToken, ValueTask<bool>> moveNext, Func<T> read, ErrorPolicy policy, Func<object?>? item = null)
    {
        ArgumentNullException.ThrowIfNull(moveNext);
        return AsyncFailable<T>.Of(new AsyncCursorPlan<T>(moveNext, Row(read, policy, item), policy), RunSettings.None);
    }

    /// <inheritdoc cref="Read"/>
    [OverloadResolutionPriority(1)]
    public static AsyncFailable<T> ReadAsync<T>(
        Func<CancellationToken, Task<bool>> moveNext, Func<T> read, ErrorPolicy policy, Func<object?>? item = null)
    {
        ArgumentNullException.ThrowIfNull(moveNext);
        return ReadAsync(token => moveNext(token).KeepingFaults(), read, policy, item);
    }

    /// <inheritdoc cref="Read"/>
    public static AsyncFailable<T> ReadAsync<T>(Func<Task<bool>> moveNext, Func<T> read, ErrorPolicy policy, Func<object?>? item = null)
    {
        ArgumentNullException.ThrowIfNull(moveNext);
        return ReadAsync(_ => moveNext().KeepingFaults(), read, policy, item);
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
        return source.ThenWithoutLambda(Stages.Present);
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
        return source.ThenWithoutLambda(Stages.Present);
    }

    private static Failable<T> Start<T>(IEnumerable<T> source, ErrorPolicy policy, RunSettings settings)
    {
        ArgumentNullException.ThrowIfNull(source);
        ArgumentNullException.ThrowIfNull(policy);
        return Failable<T>.Of(new SequencePlan<T>(source, policy), settings);
    }

    private static AsyncFailable<T> Start<T>(IAsyncEnumerable<T> source, ErrorPolicy policy, RunSettings settings)
    {
        ArgumentNullException.ThrowIfNull(source);
        ArgumentNullException.ThrowIfNull(policy);
        return AsyncFailable<T>.Of(new AsyncSequencePlan<T>(source, policy), settings);
    }

    private static RowReader<T> Row<T>(Func<T> read, ErrorPolicy policy, Func<object?>? item)
    {
        ArgumentNullException.ThrowIfNull(read);
        ArgumentNullException.ThrowIfNull(policy);
        return new(read, item);
    }
}
