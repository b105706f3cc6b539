using System.Diagnostics;
using System.Runtime.CompilerServices;

namespace Unfazed;

/// <summary>A <see cref="Failable{T}"/> with an async source or async stages.</summary>
/// <remarks>
/// Lazy, immutable and thread-safe. A run that ends early cancels the work in flight, waits for it, then disposes the source.
/// Lambdas do not run on the caller's synchronization context.
/// </remarks>
public abstract partial class AsyncFailable<T>
{
    private readonly Plan<T> _plan;
    private readonly RunSettings _settings;

    private AsyncFailable(Plan<T> plan, RunSettings settings)
    {
        _plan = plan;
        _settings = settings;
    }

    /// <inheritdoc cref="Failable{T}.Select{TResult}(Func{T, TResult})"/>
    public AsyncFailable<TResult> Select<TResult>(Func<T, TResult> selector) => Then(Stages.Select(_plan, selector));

    /// <inheritdoc cref="Failable{T}.Select{TResult}(Func{T, int, TResult})"/>
    [OverloadResolutionPriority(-1)]
    public AsyncFailable<TResult> Select<TResult>(Func<T, int, TResult> selector) =>
        Then(Stages.Indexed(_plan)).Select(Lambdas.OfPair(selector));

    /// <inheritdoc cref="Failable{T}.Bind"/>
    public AsyncFailable<TResult> Bind<TResult>(Func<T, Result<TResult>> selector) => Then(Stages.Bind(_plan, selector));

    /// <inheritdoc cref="Failable{T}.SelectMany{TResult}"/>
    public AsyncFailable<TResult> SelectMany<TResult>(Func<T, IEnumerable<TResult>> selector) =>
        Then(Stages.Flatten(Stages.Select(_plan, selector)));

    /// <inheritdoc cref="Failable{T}.SelectMany{TElement, TResult}"/>
    public AsyncFailable<TResult> SelectMany<TElement, TResult>(
        Func<T, IEnumerable<TElement>> collectionSelector, Func<T, TElement, TResult> resultSelector) =>
        Then(Stages.FlattenBeside(Stages.Select(_plan, Lambdas.BesideItem(collectionSelector)))).Select(Lambdas.OfPair(resultSelector));

    /// <inheritdoc cref="Failable{T}.Where(Func{T, bool})"/>
    public AsyncFailable<T> Where(Func<T, bool> predicate) => Then(Stages.Where(_plan, predicate));

    /// <inheritdoc cref="Failable{T}.Where(Func{T, int, bool})"/>
    [OverloadResolutionPriority(-1)]
    public AsyncFailable<T> Where(Func<T, int, bool> predicate) => Then(Stages.WhereIndexed(Stages.Indexed(_plan), predicate));

    /// <inheritdoc cref="Failable{T}.OfType"/>
    public AsyncFailable<TResult> OfType<TResult>() => ThenWithoutLambda(Stages.OfType<T, TResult>);

    /// <inheritdoc cref="Failable{T}.Peek"/>
    public AsyncFailable<T> Peek(Action<T> action) => Then(Stages.Peek(_plan, action));

    /// <inheritdoc cref="Failable{T}.Take"/>
    public AsyncFailable<T> Take(int count) => Then(Stages.Take(_plan, count));

    /// <inheritdoc cref="Failable{T}.TakeWhile"/>
    public AsyncFailable<T> TakeWhile(Func<T, bool> predicate) => Then(Stages.TakeWhile(_plan, predicate));

    /// <inheritdoc cref="Failable{T}.Skip"/>
    public AsyncFailable<T> Skip(int count) => Then(Stages.Skip(_plan, count));

    /// <inheritdoc cref="Failable{T}.SkipWhile"/>
    public AsyncFailable<T> SkipWhile(Func<T, bool> predicate) => Then(Stages.SkipWhile(_plan, predicate));

    /// <inheritdoc cref="Failable{T}.Distinct"/>
    public AsyncFailable<T> Distinct(IEqualityComparer<T>? comparer = null) => DistinctBy(static value => value, comparer);

    /// <inheritdoc cref="Failable{T}.DistinctBy"/>
    public AsyncFailable<T> DistinctBy<TKey>(Func<T, TKey> keySelector, IEqualityComparer<TKey>? comparer = null) =>
        Then(Stages.DistinctBy(_plan, keySelector, comparer));

    /// <inheritdoc cref="Failable{T}.Throttle"/>
    public AsyncFailable<T> Throttle(int count, TimeSpan period) => Then(Stages.Throttle(_plan, count, period));

    /// <inheritdoc cref="Failable{T}.InOrderBy"/>
    public AsyncFailable<T> InOrderBy<TKey>(Func<T, TKey> key, IEqualityComparer<TKey>? comparer = null) =>
        Of(Marks.InOrderBy(_plan, key, comparer), _settings);

    /// <inheritdoc cref="Failable{T}.WithCheckpoint"/>
    public AsyncFailable<T> WithCheckpoint<TKey>(Func<T, TKey> key, Action<TKey> save, TimeSpan? every = null) =>
        Of(Marks.Checkpoint(_plan, key, Lambdas.AsAsync(save), every), _settings with { HasCheckpoint = true });

    /// <inheritdoc cref="Failable{T}.WithCheckpoint"/>
    public AsyncFailable<T> WithCheckpointAsync<TKey>(
        Func<T, TKey> key, Func<TKey, CancellationToken, Task> save, TimeSpan? every = null) =>
        Of(Marks.Checkpoint(_plan, key, Lambdas.AsValueTask(save), every), _settings with { HasCheckpoint = true });

    /// <inheritdoc cref="Failable{T}.TraceEachItem"/>
    public AsyncFailable<T> TraceEachItem(Func<T, ActivityContext>? parent = null) => Then(Marks.Trace(_plan, parent));

    internal static AsyncFailable<T> Of(Plan<T> plan, RunSettings settings) => new Pipeline(plan, settings);

    internal AsyncFailable<TOut> ThenWithoutLambda<TOut>(Func<Plan<T>, Plan<TOut>> stage) => Then(stage(_plan));

    private AsyncFailable<TOut> Then<TOut>(Plan<TOut> plan) => AsyncFailable<TOut>.Of(plan, _settings);

    private sealed class Pipeline(Plan<T> plan, RunSettings settings) : AsyncFailable<T>(plan, settings);
}
