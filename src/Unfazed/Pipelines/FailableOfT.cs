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
    private readonly int _concurrency;

    private Failable(Plan<T> plan, RunSettings settings, int concurrency) =>
        (_plan, _settings, _concurrency) = (plan, settings, concurrency);

    /// <summary>Maps each item.</summary>
    public Failable<TResult> Select<TResult>(Func<T, TResult> selector) => ThenPerItem(Stages.Select(selector));

    /// <summary>Maps each item to a result. A failed result counts as thrown, without the cost of a throw.</summary>
    public Failable<TResult> Bind<TResult>(Func<T, Result<TResult>> selector) => ThenPerItem(Stages.Bind(selector));

    /// <summary>Maps each item to a sequence, and streams its elements. An element that fails later does not cost its siblings.</summary>
    public Failable<TResult> SelectMany<TResult>(Func<T, IEnumerable<TResult>> selector) =>
        Select(selector).Then(Stages.Flatten<TResult>());

    /// <summary>Keeps the items that pass <paramref name="predicate"/>.</summary>
    public Failable<T> Where(Func<T, bool> predicate) => ThenPerItem(Stages.Where(predicate));

    /// <summary>Keeps the items that are a <typeparamref name="TResult"/>.</summary>
    public Failable<TResult> OfType<TResult>() => ThenWithoutLambda(Stages.OfType<T, TResult>());

    /// <summary>Calls <paramref name="action"/> on each item and passes the item on.</summary>
    public Failable<T> Peek(Action<T> action) => ThenPerItem(Stages.Peek(action));

    /// <summary>Stops once <paramref name="count"/> values have come this far. Items that failed earlier do not count.</summary>
    /// <exception cref="ArgumentOutOfRangeException"><paramref name="count"/> is negative.</exception>
    public Failable<T> Take(int count) => Then(Stages.Take<T>(count));

    /// <summary>
    /// Shows <paramref name="handler"/> each handled failure of the whole run, after the policy, in source order and never concurrently.
    /// </summary>
    /// <remarks>It does not see a failure that is thrown. If the handler throws, its exception ends the run.</remarks>
    public Failable<T> OnFailure(Action<Failure> handler) => With(_settings.WithOnFailure(handler));

    /// <summary>
    /// Allows the whole run <paramref name="count"/> handled failures. One more throws <see cref="TooManyFailuresException"/>.
    /// </summary>
    /// <exception cref="ArgumentOutOfRangeException"><paramref name="count"/> is negative.</exception>
    public Failable<T> MaxFailures(int count) => With(_settings.WithMaxFailures(count));

    /// <summary>Reports between items, at most four times a second, and once at the end however the run ends.</summary>
    /// <param name="progress">The listener. If it throws, its exception ends the run.</param>
    /// <param name="timeProvider">The clock; the system's if null.</param>
    public Failable<T> WithProgress(IProgress<Report> progress, TimeProvider? timeProvider = null) =>
        With(_settings.WithProgress(progress, timeProvider));

    /// <summary>Checks the token between items. It also decides what counts as cancellation in the whole run.</summary>
    public Failable<T> WithCancellation(CancellationToken cancellationToken) => With(_settings.WithCancellation(cancellationToken));

    /// <summary>Runs the lambdas of the stages that follow on several threads. Values and failures keep their source order.</summary>
    /// <param name="maxConcurrency">The most lambdas that one stage runs at once; the number of processors if null.</param>
    /// <remarks>
    /// The source, the terminal and all handlers stay on the calling thread. But where the first lambda to follow is that of
    /// <see cref="ForEach"/> or of an async stage, it gets this concurrency. Up to 16 items per thread are read ahead.
    /// </remarks>
    /// <exception cref="ArgumentOutOfRangeException"><paramref name="maxConcurrency"/> is below 1.</exception>
    public Failable<T> InParallel(int? maxConcurrency = null)
    {
        int concurrency = maxConcurrency ?? Environment.ProcessorCount;
        ArgumentOutOfRangeException.ThrowIfLessThan(concurrency, 1, nameof(maxConcurrency));
        return new Pipeline(_plan, _settings, concurrency) { AwaitsParallelStage = true };
    }

    internal static Failable<T> Of(Plan<T> plan, RunSettings settings, int concurrency) => new Pipeline(plan, settings, concurrency);

    internal Failable<TOut> ThenWithoutLambda<TOut>(Stage<T, TOut> stage) => AwaitsParallelStage ? Then(stage) : ThenPerItem(stage);

    /// <summary>Whether no lambda has followed <see cref="InParallel"/> yet, so that the next must be the one meant.</summary>
    private bool AwaitsParallelStage { get; init; }

    private Failable<TOut> Then<TOut>(Stage<T, TOut> stage) =>
        new Failable<TOut>.Pipeline(new StagePlan<T, TOut>(_plan, stage), _settings, _concurrency)
        {
            AwaitsParallelStage = AwaitsParallelStage,
        };

    private Failable<TOut> ThenPerItem<TOut>(Stage<T, TOut> stage) =>
        _concurrency == 1 ? Then(stage) : Failable<TOut>.Of(new ParallelPlan<T, TOut>(_plan, stage, _concurrency), _settings, _concurrency);

    private Pipeline With(RunSettings settings) => new(_plan, settings, _concurrency) { AwaitsParallelStage = AwaitsParallelStage };

    private sealed class Pipeline(Plan<T> plan, RunSettings settings, int concurrency) : Failable<T>(plan, settings, concurrency);
}
