using System.Diagnostics;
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
    private Plan<T> PerItem => Parallelism is { IsOn: true } parallelism ? parallelism.Enter(_plan, _settings) : _plan;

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
        ThenPerItem(Stages.WhereIndexed(Parallelism.Enter(Stages.Indexed(_plan), _settings), predicate));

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

    /// <summary>Drops the first <paramref name="count"/> values that come this far, also in a run that resumes another.</summary>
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

    /// <summary>Lets at most <paramref name="count"/> values pass here in any <paramref name="period"/>, evenly spread.</summary>
    /// <remarks>A repeat of the call that follows passes again. Each run has a rate of its own, and saves up no burst.</remarks>
    /// <exception cref="ArgumentOutOfRangeException"><paramref name="count"/> or <paramref name="period"/> is not positive.</exception>
    public Failable<T> Throttle(int count, TimeSpan period) => Then(Stages.Throttle(_plan, count, period));

    /// <summary>In every later stage and the terminal, values with one key run one at a time, in source order.</summary>
    /// <param name="key">Runs under the policy. Null is a key like any other.</param>
    /// <param name="comparer">Tells keys apart; the default one if null.</param>
    /// <remarks>
    /// Other keys go on meanwhile. After a failure, the key's next value starts once the handlers have finished. A sync lambda that
    /// would run <see cref="InParallel"/> after this is refused.
    /// </remarks>
    public Failable<T> InOrderBy<TKey>(Func<T, TKey> key, IEqualityComparer<TKey>? comparer = null) =>
        Of(Marks.InOrderBy(_plan, key, comparer), _settings with { IsKeyed = true }, Parallelism);

    /// <summary>Saves the key of the last value that has passed here and is settled, with all before it, for a restart.</summary>
    /// <param name="key">Runs under the policy, once for each value, one at a time and in source order.</param>
    /// <param name="save">
    /// Called only when the key has changed. It may run while a sequence or a client waits, but never beside the handlers, nor beside a
    /// lambda or a page's fetch in a sequential run. If it throws anything but an outage, the run ends.
    /// </param>
    /// <param name="every">The least time between two saves; one second if null. One more comes at the end, however the run ends.</param>
    /// <exception cref="ArgumentOutOfRangeException"><paramref name="every"/> is negative.</exception>
    public Failable<T> WithCheckpoint<TKey>(Func<T, TKey> key, Action<TKey> save, TimeSpan? every = null) =>
        Of(Marks.Checkpoint(_plan, key, Lambdas.AsAsync(save), every), _settings with { HasCheckpoint = true }, Parallelism);

    /// <inheritdoc cref="WithCheckpoint"/>
    public AsyncFailable<T> WithCheckpointAsync<TKey>(
        Func<T, TKey> key, Func<TKey, CancellationToken, Task> save, TimeSpan? every = null) =>
        ToAsync().WithCheckpointAsync(key, save, every);

    /// <summary>From here on, each value is a span, which covers its calls, retries and handlers and links to the run's span.</summary>
    /// <param name="parent">The context that the value's message carries. Without one, the span begins a trace of its own.</param>
    public Failable<T> TraceEachItem(Func<T, ActivityContext>? parent = null) => Then(Marks.Trace(_plan, parent));

    /// <summary>Gathers values for calls that take many at once. Reports and handlers still count source items.</summary>
    /// <param name="size">The most values in a chunk. The last may have fewer.</param>
    /// <param name="splitOnFailure">
    /// For a call that is all or nothing: tries the halves of a failed chunk in order, until the items at fault stand alone.
    /// Only a failure that the policy would handle and go on from is split, and never an outage.
    /// </param>
    /// <param name="maxWait">How long a chunk's first value waits for the rest. The call may then run while the source waits.</param>
    /// <exception cref="ArgumentOutOfRangeException"><paramref name="size"/> or <paramref name="maxWait"/> is not positive.</exception>
    public FailableChunks<T> InChunks(int size, bool splitOnFailure = false, TimeSpan? maxWait = null) =>
        new(_plan, _settings, ChunkShape<T>.Of(size, splitOnFailure, maxWait), Parallelism);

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
        Parallelism.AwaitsLambda || _settings.IsKeyed ? Then(stage) : ThenPerItem(stage(PerItem));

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
