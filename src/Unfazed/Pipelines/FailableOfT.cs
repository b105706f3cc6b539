using System.Runtime.CompilerServices;

namespace Unfazed;

/// <summary>A LINQ-style pipeline whose lambdas run under a policy: an item whose lambda fails is handled and skipped.</summary>
/// <remarks>
/// Lazy, immutable and thread-safe; each terminal reads the source anew and disposes its enumerator. A failure that the policy does not
/// handle, or one of the source itself, ends the run and is thrown with the earlier ones suppressed.
/// </remarks>
public abstract partial class Failable<T>
{
    private readonly Plan<T> _plan;
    private readonly RunSettings _settings;

    private Failable(Plan<T> plan, RunSettings settings)
    {
        _plan = plan;
        _settings = settings;
    }

    private protected virtual Parallelism Parallelism => default;

    /// <summary>What a stage that keeps no state builds on.</summary>
    private Plan<T> PerItem => Parallelism is { IsOn: true } parallelism ? parallelism.Enter(_plan) : _plan;

    /// <summary>Maps each item.</summary>
    public Failable<TResult> Select<TResult>(Func<T, TResult> selector) => ThenPerItem(Stages.Select(PerItem, selector));

    /// <summary>Maps each item, with the number of values that came this far before it.</summary>
    [OverloadResolutionPriority(-1)]
    public Failable<TResult> Select<TResult>(Func<T, int, TResult> selector) =>
        Then(Stages.Indexed(_plan)).Select(Lambdas.OfPair(selector));

    /// <summary>Maps each item to a result. A failed result counts as thrown, without the cost of a throw.</summary>
    public Failable<TResult> Bind<TResult>(Func<T, Result<TResult>> selector) => ThenPerItem(Stages.Bind(PerItem, selector));

    /// <summary>Maps each item to a sequence, and streams its elements. An element that fails later does not cost its siblings.</summary>
    public Failable<TResult> SelectMany<TResult>(Func<T, IEnumerable<TResult>> selector) => Select(selector).Then(Stages.Flatten);

    /// <summary>Maps each item to a sequence, and each element with its item to a value, as a second <c>from</c> does.</summary>
    public Failable<TResult> SelectMany<TElement, TResult>(
        Func<T, IEnumerable<TElement>> collectionSelector, Func<T, TElement, TResult> resultSelector) =>
        Then(Stages.FlattenBeside(Select(Lambdas.BesideItem(collectionSelector))._plan)).Select(Lambdas.OfPair(resultSelector));

    /// <summary>Keeps the items that pass <paramref name="predicate"/>.</summary>
    public Failable<T> Where(Func<T, bool> predicate) => ThenPerItem(Stages.Where(PerItem, predicate));

    /// <summary>Keeps the items that pass <paramref name="predicate"/>, which also gets the number of values that came before.</summary>
    [OverloadResolutionPriority(-1)]
    public Failable<T> Where(Func<T, int, bool> predicate) =>
        ThenPerItem(Stages.WhereIndexed(Parallelism.Enter(Stages.Indexed(_plan)), predicate));

    /// <summary>Keeps the items that are a <typeparamref name="TResult"/>.</summary>
    public Failable<TResult> OfType<TResult>() => ThenWithoutLambda(Stages.OfType<T, TResult>);

    /// <summary>Calls <paramref name="action"/> on each item and passes the item on.</summary>
    public Failable<T> Peek(Action<T> action) => ThenPerItem(Stages.Peek(PerItem, action));

    /// <summary>Stops once <paramref name="count"/> values have come this far. Items that failed earlier do not count.</summary>
    /// <exception cref="ArgumentOutOfRangeException"><paramref name="count"/> is negative.</exception>
    public Failable<T> Take(int count) => Then(Stages.Take(_plan, count));

    /// <summary>
    /// Stops at the first value that does not pass <paramref name="predicate"/>. <see cref="Report.ResumeAt"/> is then its item.
    /// </summary>
    public Failable<T> TakeWhile(Func<T, bool> predicate) => Then(Stages.TakeWhile(_plan, predicate));

    /// <summary>Drops the first <paramref name="count"/> values that come this far. To resume a run, use <see cref="StartAt"/>.</summary>
    /// <exception cref="ArgumentOutOfRangeException"><paramref name="count"/> is negative.</exception>
    public Failable<T> Skip(int count) => Then(Stages.Skip(_plan, count));

    /// <summary>Drops values until one does not pass <paramref name="predicate"/>.</summary>
    public Failable<T> SkipWhile(Func<T, bool> predicate) => Then(Stages.SkipWhile(_plan, predicate));

    /// <summary>
    /// Drops each value that equals an earlier one, even if that failed later. A run keeps every value that it has passed on.
    /// </summary>
    public Failable<T> Distinct(IEqualityComparer<T>? comparer = null) => DistinctBy(static value => value, comparer);

    /// <summary>Drops each value whose key equals an earlier one's, even if that failed later. A run keeps every key.</summary>
    public Failable<T> DistinctBy<TKey>(Func<T, TKey> keySelector, IEqualityComparer<TKey>? comparer = null) =>
        Then(Stages.DistinctBy(_plan, keySelector, comparer));

    /// <summary>Runs the lambdas of the stages that follow on several threads. Values and failures keep their source order.</summary>
    /// <param name="maxConcurrency">The most lambdas that one stage runs at once; the number of processors if null.</param>
    /// <remarks>
    /// The source, the terminal and all handlers stay on the calling thread. But where the first lambda to follow is that of
    /// <see cref="ForEach"/> or of an async stage, it gets this concurrency. Up to 16 items per thread are read ahead.
    /// </remarks>
    /// <exception cref="ArgumentOutOfRangeException"><paramref name="maxConcurrency"/> is below 1.</exception>
    public Failable<T> InParallel(int? maxConcurrency = null)
    {
        int threads = maxConcurrency ?? Environment.ProcessorCount;
        ArgumentOutOfRangeException.ThrowIfLessThan(threads, 1, nameof(maxConcurrency));
        return Of(_plan, _settings, new(threads, AwaitsLambda: true));
    }

    internal static Failable<T> Of(Plan<T> plan, RunSettings settings, Parallelism parallelism = default) =>
        parallelism.IsOn ? new ParallelPipeline(plan, settings, parallelism) : new SequentialPipeline(plan, settings);

    internal Failable<TOut> ThenWithoutLambda<TOut>(Func<Plan<T>, Plan<TOut>> stage) =>
        Parallelism.AwaitsLambda ? Then(stage) : ThenPerItem(stage(PerItem));

    private Failable<TOut> Then<TOut>(Func<Plan<T>, Plan<TOut>> stage) => Then(stage(_plan));

    private Failable<TOut> Then<TOut>(Plan<TOut> plan) => Then(plan, Parallelism);

    private Failable<TOut> Then<TOut>(Plan<TOut> plan, Parallelism parallelism) => Failable<TOut>.Of(plan, _settings, parallelism);

    private Failable<TOut> ThenPerItem<TOut>(Plan<TOut> stages) => Parallelism is { IsOn: true } parallelism
        ? Then(parallelism.Leave(stages), parallelism with { AwaitsLambda = false })
        : new Failable<TOut>.SequentialPipeline(stages, _settings);

    private sealed class SequentialPipeline(Plan<T> plan, RunSettings settings) : Failable<T>(plan, settings);

    private sealed class ParallelPipeline(Plan<T> plan, RunSettings settings, Parallelism parallelism) : Failable<T>(plan, settings)
    {
        private protected override Parallelism Parallelism => parallelism;
    }
}
