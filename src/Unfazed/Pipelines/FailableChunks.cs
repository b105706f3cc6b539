using System.Runtime.CompilerServices;

namespace Unfazed;

/// <summary>A pipeline whose values are gathered into chunks, and which waits for the call that takes them.</summary>
/// <remarks>
/// Immutable. Timeouts, retries and pauses hold for that call as for any other. A concurrency that is left out is one, or that of an
/// <c>InParallel</c> which no lambda has used yet.
/// </remarks>
public sealed class FailableChunks<T>
{
    private readonly Plan<T> _plan;
    private readonly RunSettings _settings;
    private readonly ChunkShape<T> _shape;
    private readonly Parallelism _parallelism;

    internal FailableChunks(Plan<T> plan, RunSettings settings, ChunkShape<T> shape, Parallelism parallelism) =>
        (_plan, _settings, _shape, _parallelism) = (plan, settings, shape, parallelism);

    /// <summary>Ends a chunk before the value that would take it past <paramref name="limit"/>. A heavier value goes alone.</summary>
    /// <param name="limit">The most that a chunk may weigh, such as the bytes of a request.</param>
    /// <param name="weigh">If it throws or gives a negative weight, its item fails.</param>
    /// <exception cref="ArgumentOutOfRangeException"><paramref name="limit"/> is below 1.</exception>
    public FailableChunks<T> MaxWeight(long limit, Func<T, long> weigh) => With(_shape.WithMaxWeight(limit, weigh));

    /// <summary>Makes at most <paramref name="count"/> calls in any <paramref name="period"/>, repeats and halves included.</summary>
    /// <exception cref="ArgumentOutOfRangeException"><paramref name="count"/> or <paramref name="period"/> is not positive.</exception>
    public FailableChunks<T> Throttle(int count, TimeSpan period) => With(_shape.WithRate(count, period));

    /// <summary>Runs the pipeline and calls <paramref name="action"/>, under the policy, on one chunk after another.</summary>
    /// <param name="action">Owns its chunk. If it throws, each item of the chunk has failed.</param>
    /// <returns>A report of the source's items, which keeps the first 1,000 failures and counts all.</returns>
    public Report ForEach(Action<IReadOnlyList<T>> action) => Then(ChunkLambda.ForEach(action)).Run();

    /// <inheritdoc cref="AsyncFailableChunks{T}.ForEachAsync(Func{IReadOnlyList{T}, CancellationToken, ValueTask}, int, CancellationToken)"/>
    [OverloadResolutionPriority(1)]
    public ValueTask<Report> ForEachAsync(
        Func<IReadOnlyList<T>, CancellationToken, ValueTask> action, int? maxConcurrency = null,
        CancellationToken cancellationToken = default) =>
        ToAsync().ForEachAsync(action, maxConcurrency ?? _parallelism.Unused, cancellationToken);

    /// <inheritdoc cref="AsyncFailableChunks{T}.ForEachAsync(Func{IReadOnlyList{T}, CancellationToken, ValueTask}, int, CancellationToken)"/>
    public ValueTask<Report> ForEachAsync(
        Func<IReadOnlyList<T>, CancellationToken, Task> action, int? maxConcurrency = null,
        CancellationToken cancellationToken = default) => ForEachAsync(Lambdas.AsValueTask(action), maxConcurrency, cancellationToken);

    /// <summary>Gets one value for each value of a chunk. The pipeline goes on with single values.</summary>
    /// <param name="call">Owns its chunk, and answers in the same order. Null or the wrong number of answers ends the run.</param>
    public Failable<TResult> Select<TResult>(Func<IReadOnlyList<T>, IReadOnlyList<TResult>> call) =>
        Then(ChunkLambda.Of(call, ChunkLambda.Success<TResult>()));

    /// <summary>Gets a result for each value of a chunk. A failed one fails its own item alone, or has only that sent again.</summary>
    /// <param name="call">Owns its chunk, and answers in the same order. Null or the wrong number of answers ends the run.</param>
    public Failable<TResult> Bind<TResult>(Func<IReadOnlyList<T>, IReadOnlyList<Result<TResult>>> call) =>
        Then(ChunkLambda.Of(call, ChunkLambda.Same<TResult>()));

    /// <inheritdoc cref="AsyncFailableChunks{T}.SelectAsync{TResult}(Func{IReadOnlyList{T}, CancellationToken, Task{IReadOnlyList{TResult}}}, int)"/>
    [OverloadResolutionPriority(1)]
    public AsyncFailable<TResult> SelectAsync<TResult>(
        Func<IReadOnlyList<T>, CancellationToken, Task<IReadOnlyList<TResult>>> call, int? maxConcurrency = null) =>
        ToAsync().SelectAsync(call, maxConcurrency ?? _parallelism.Unused);

    /// <inheritdoc cref="AsyncFailableChunks{T}.SelectAsync{TResult}(Func{IReadOnlyList{T}, CancellationToken, Task{IReadOnlyList{TResult}}}, int)"/>
    public AsyncFailable<TResult> SelectAsync<TResult>(
        Func<IReadOnlyList<T>, CancellationToken, Task<List<TResult>>> call, int? maxConcurrency = null) =>
        ToAsync().SelectAsync(call, maxConcurrency ?? _parallelism.Unused);

    /// <inheritdoc cref="AsyncFailableChunks{T}.SelectAsync{TResult}(Func{IReadOnlyList{T}, CancellationToken, Task{IReadOnlyList{TResult}}}, int)"/>
    public AsyncFailable<TResult> SelectAsync<TResult>(
        Func<IReadOnlyList<T>, CancellationToken, Task<TResult[]>> call, int? maxConcurrency = null) =>
        ToAsync().SelectAsync(call, maxConcurrency ?? _parallelism.Unused);

    /// <inheritdoc cref="AsyncFailableChunks{T}.BindAsync{TResult}(Func{IReadOnlyList{T}, CancellationToken, Task{IReadOnlyList{Result{TResult}}}}, int)"/>
    [OverloadResolutionPriority(1)]
    public AsyncFailable<TResult> BindAsync<TResult>(
        Func<IReadOnlyList<T>, CancellationToken, Task<IReadOnlyList<Result<TResult>>>> call, int? maxConcurrency = null) =>
        ToAsync().BindAsync(call, maxConcurrency ?? _parallelism.Unused);

    /// <inheritdoc cref="AsyncFailableChunks{T}.BindAsync{TResult}(Func{IReadOnlyList{T}, CancellationToken, Task{IReadOnlyList{Result{TResult}}}}, int)"/>
    public AsyncFailable<TResult> BindAsync<TResult>(
        Func<IReadOnlyList<T>, CancellationToken, Task<List<Result<TResult>>>> call, int? maxConcurrency = null) =>
        ToAsync().BindAsync(call, maxConcurrency ?? _parallelism.Unused);

    /// <inheritdoc cref="AsyncFailableChunks{T}.BindAsync{TResult}(Func{IReadOnlyList{T}, CancellationToken, Task{IReadOnlyList{Result{TResult}}}}, int)"/>
    public AsyncFailable<TResult> BindAsync<TResult>(
        Func<IReadOnlyList<T>, CancellationToken, Task<Result<TResult>[]>> call, int? maxConcurrency = null) =>
        ToAsync().BindAsync(call, maxConcurrency ?? _parallelism.Unused);

    private FailableChunks<T> With(ChunkShape<T> shape) => new(_plan, _settings, shape, _parallelism);

    private AsyncFailableChunks<T> ToAsync() => new(_plan, _settings, _shape);

    private Failable<TOut> Then<TOut>(ChunkLambda<T, TOut> lambda) => _parallelism.Unused > 1
        ? throw new InvalidOperationException(
            "A chunk's sync call runs on the calling thread, so this InParallel would do nothing. "
            + "Leave it out, or use the async call with a maxConcurrency.")
        : Failable<TOut>.Of(_shape.Calling(_plan, lambda), _shape.Adjust(_settings), _parallelism);
}
