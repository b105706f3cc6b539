using System.Runtime.CompilerServices;

namespace Unfazed;

/// <summary>Starts pipelines.</summary>
public static partial class Failable
{
    /// <summary>Starts a pipeline whose lambdas run under <paramref name="policy"/>. Lazy: nothing is read until a terminal runs.</summary>
    /// <remarks>The policy does not cover the source. For a reader that parses as it reads, use <see cref="Read"/>.</remarks>
    public static Failable<T> AsFailable<T>(this IEnumerable<T> source, ErrorPolicy policy) => Start(source, policy, RunSettings.None);

    /// <summary>Starts a pipeline whose failures name their item, in the log and in <see cref="Failure.Label"/>.</summary>
    /// <param name="source">The items.</param>
    /// <param name="policy">What to do when a lambda fails.</param>
    /// <param name="label">
    /// What may be shown of the source's item, such as its ID. Called only for a handled failure, and for an item's span.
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

    /// <summary>Starts a pipeline that awaits <paramref name="onFailure"/> for each handled failure, with the source's item.</summary>
    /// <param name="source">The items.</param>
    /// <param name="policy">What to do when a lambda fails.</param>
    /// <param name="onFailure">
    /// Called after the policy, and never concurrently. Its token fires only when the caller cancels. If it throws, the run ends.
    /// </param>
    /// <param name="label">What may be shown of the source's item, such as its ID.</param>
    [OverloadResolutionPriority(-1)]
    public static AsyncFailable<T> AsFailable<T>(
        this IAsyncEnumerable<T> source, ErrorPolicy policy, Func<T, Exception, CancellationToken, Task> onFailure,
        Func<T, object?>? label = null) => Start(source, policy, Labelled(label).WithOnFailureAsync(onFailure));

    /// <inheritdoc cref="AsFailable{T}(IAsyncEnumerable{T}, ErrorPolicy, Func{T, Exception, CancellationToken, Task}, Func{T, object})"/>
    [OverloadResolutionPriority(-1)]
    public static AsyncFailable<T> AsFailable<T>(
        this IEnumerable<T> source, ErrorPolicy policy, Func<T, Exception, CancellationToken, Task> onFailure,
        Func<T, object?>? label = null) => Start(source, policy, Labelled(label).WithOnFailureAsync(onFailure)).ToAsync();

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

    private static RunSettings Labelled<T>(Func<T, object?>? label) => label is null ? RunSettings.None : RunSettings.None.WithLabel(label);
}
