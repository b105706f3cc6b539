using System.Runtime.CompilerServices;

namespace Unfazed;

/// <summary>A <see cref="Failable{T}"/> with an async source or async stages.</summary>
/// <remarks>
/// Lazy, immutable and thread-safe. A run that ends early cancels the work in flight, waits for it, then disposes the source.
/// Lambdas do not run on the caller's synchronization context.
/// </remarks>
public abstract partial class AsyncFailable<T>
{
    private readonly AsyncPlan<T> _plan;
    private readonly RunSettings _settings;

    private AsyncFailable(AsyncPlan<T> plan, RunSettings settings) => (_plan, _settings) = (plan, settings);

    /// <inheritdoc cref="Failable{T}.Select"/>
    public AsyncFailable<TResult> Select<TResult>(Func<T, TResult> selector) => Then(Stages.Select(selector));

    /// <inheritdoc cref="Failable{T}.Bind"/>
    public AsyncFailable<TResult> Bind<TResult>(Func<T, Result<TResult>> selector) => Then(Stages.Bind(selector));

    /// <inheritdoc cref="Failable{T}.SelectMany"/>
    public AsyncFailable<TResult> SelectMany<TResult>(Func<T, IEnumerable<TResult>> selector) =>
        Select(selector).Then(Stages.Flatten<TResult>());

    /// <inheritdoc cref="Failable{T}.Where"/>
    public AsyncFailable<T> Where(Func<T, bool> predicate) => Then(Stages.Where(predicate));

    /// <inheritdoc cref="Failable{T}.OfType"/>
    public AsyncFailable<TResult> OfType<TResult>() => Then(Stages.OfType<T, TResult>());

    /// <inheritdoc cref="Failable{T}.Peek"/>
    public AsyncFailable<T> Peek(Action<T> action) => Then(Stages.Peek(action));

    /// <inheritdoc cref="Failable{T}.Take"/>
    public AsyncFailable<T> Take(int count) => Then(Stages.Take<T>(count));

    /// <inheritdoc cref="Failable{T}.OnFailure"/>
    public AsyncFailable<T> OnFailure(Action<Failure> handler) => Of(_plan, _settings.WithOnFailure(handler));

    /// <inheritdoc cref="Failable{T}.MaxFailures"/>
    public AsyncFailable<T> MaxFailures(int count) => Of(_plan, _settings.WithMaxFailures(count));

    /// <inheritdoc cref="Failable{T}.WithProgress"/>
    public AsyncFailable<T> WithProgress(IProgress<Report> progress, TimeProvider? timeProvider = null) =>
        Of(_plan, _settings.WithProgress(progress, timeProvider));

    /// <summary>Cancels the source and the async lambdas with this token too, besides the terminal's.</summary>
    public AsyncFailable<T> WithCancellation(CancellationToken cancellationToken) =>
        Of(_plan, _settings.WithCancellation(cancellationToken));

    /// <summary>Maps each item with an async lambda. Values and failures keep their source order.</summary>
    /// <param name="selector">Pass its token on: a run that ends early waits for the calls in flight.</param>
    /// <param name="maxConcurrency">The most calls in flight. Above 1, the stage reads up to four times as many items ahead.</param>
    [OverloadResolutionPriority(1)]
    public AsyncFailable<TResult> SelectAsync<TResult>(Func<T, CancellationToken, ValueTask<TResult>> selector, int maxConcurrency = 1)
    {
        ArgumentNullException.ThrowIfNull(selector);
        return ThenAwait(AsyncWork.Map(selector), maxConcurrency);
    }

    /// <inheritdoc cref="SelectAsync{TResult}(Func{T, CancellationToken, ValueTask{TResult}}, int)"/>
    public AsyncFailable<TResult> SelectAsync<TResult>(Func<T, CancellationToken, Task<TResult>> selector, int maxConcurrency = 1)
    {
        ArgumentNullException.ThrowIfNull(selector);
        return SelectAsync((item, token) => selector(item, token).KeepingFaults(), maxConcurrency);
    }

    /// <summary>Keeps the items that pass an async test. Values and failures keep their source order.</summary>
    /// <param name="predicate">Pass its token on: a run that ends early waits for the calls in flight.</param>
    /// <param name="maxConcurrency">The most calls in flight. Above 1, the stage reads up to four times as many items ahead.</param>
    [OverloadResolutionPriority(1)]
    public AsyncFailable<T> WhereAsync(Func<T, CancellationToken, ValueTask<bool>> predicate, int maxConcurrency = 1)
    {
        ArgumentNullException.ThrowIfNull(predicate);
        return ThenAwait(AsyncWork.Filter(predicate), maxConcurrency);
    }

    /// <inheritdoc cref="WhereAsync(Func{T, CancellationToken, ValueTask{bool}}, int)"/>
    public AsyncFailable<T> WhereAsync(Func<T, CancellationToken, Task<bool>> predicate, int maxConcurrency = 1)
    {
        ArgumentNullException.ThrowIfNull(predicate);
        return WhereAsync((item, token) => predicate(item, token).KeepingFaults(), maxConcurrency);
    }

    internal static AsyncFailable<T> Of(AsyncPlan<T> plan, RunSettings settings) => new Pipeline(plan, settings);

    internal AsyncFailable<TOut> Then<TOut>(Stage<T, TOut> stage) =>
        AsyncFailable<TOut>.Of(run => new SyncStageCursor<T, TOut>(_plan(run), stage), _settings);

    private AsyncFailable<TOut> ThenAwait<TOut>(AsyncWork<T, TOut> work, int maxConcurrency)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(maxConcurrency, 1);
        return maxConcurrency == 1
            ? AsyncFailable<TOut>.Of(run => new AwaitCursor<T, TOut>(_plan(run), work), _settings)
            : AsyncFailable<TOut>.Of(
                run => new ConcurrentCursor<T, TOut>(_plan(run), work, maxConcurrency), _settings with { IsConcurrent = true });
    }

    private sealed class Pipeline(AsyncPlan<T> plan, RunSettings settings) : AsyncFailable<T>(plan, settings);
}
