using System.Runtime.CompilerServices;

namespace Unfazed;

/// <summary>An async pipeline whose values are gathered into chunks, and which waits for the call that takes them.</summary>
/// <remarks>Immutable. Timeouts, retries and pauses hold for that call as for any other.</remarks>
public sealed class AsyncFailableChunks<T>
{
    private readonly Plan<T> _plan;
    private readonly RunSettings _settings;
    private readonly ChunkShape<T> _shape;

    internal AsyncFailableChunks(Plan<T> plan, RunSettings settings, ChunkShape<T> shape) =>
        (_plan, _settings, _shape) = (plan, settings, shape);

    /// <inheritdoc cref="FailableChunks{T}.MaxWeight"/>
    public AsyncFailableChunks<T> MaxWeight(long limit, Func<T, long> weigh) => new(_plan, _settings, _shape.WithMaxWeight(limit, weigh));

    /// <inheritdoc cref="FailableChunks{T}.Throttle"/>
    public AsyncFailableChunks<T> Throttle(int count, TimeSpan period) => new(_plan, _settings, _shape.WithRate(count, period));

    /// <summary>Runs the pipeline and awaits <paramref name="action"/>, under the policy, for each chunk.</summary>
    /// <param name="action">Owns its chunk. If it throws, each item of the chunk has failed.</param>
    /// <param name="maxConcurrency">The most calls in flight.</param>
    /// <param name="cancellationToken">Ends the run, and leaves the open chunk unsaved.</param>
    /// <returns>A report of the source's items, which keeps the first 1,000 failures and counts all.</returns>
    [OverloadResolutionPriority(1)]
    public ValueTask<Report> ForEachAsync(
        Func<IReadOnlyList<T>, CancellationToken, ValueTask> action, int maxConcurrency = 1,
        CancellationToken cancellationToken = default) =>
        Then(ChunkLambda.ForEachAsync(action), maxConcurrency).RunAsync(cancellationToken);

    /// <inheritdoc cref="ForEachAsync(Func{IReadOnlyList{T}, CancellationToken, ValueTask}, int, CancellationToken)"/>
    public ValueTask<Report> ForEachAsync(
        Func<IReadOnlyList<T>, CancellationToken, Task> action, int maxConcurrency = 1, CancellationToken cancellationToken = default) =>
        ForEachAsync(Lambdas.AsValueTask(action), maxConcurrency, cancellationToken);

    /// <inheritdoc cref="FailableChunks{T}.Select"/>
    public AsyncFailable<TResult> Select<TResult>(Func<IReadOnlyList<T>, IReadOnlyList<TResult>> call) =>
        Then(ChunkLambda.Of(call, ChunkLambda.Success<TResult>()));

    /// <inheritdoc cref="FailableChunks{T}.Bind"/>
    public AsyncFailable<TResult> Bind<TResult>(Func<IReadOnlyList<T>, IReadOnlyList<Result<TResult>>> call) =>
        Then(ChunkLambda.Of(call, ChunkLambda.Same<TResult>()));

    /// <summary>Awaits one value for each value of a chunk. The pipeline goes on with single values.</summary>
    /// <param name="call">Owns its chunk, and answers in the same order. Null or the wrong number of answers ends the run.</param>
    /// <param name="maxConcurrency">The most calls in flight. Values keep their source order, unless the run is unordered.</param>
    [OverloadResolutionPriority(1)]
    public AsyncFailable<TResult> SelectAsync<TResult>(
        Func<IReadOnlyList<T>, CancellationToken, Task<IReadOnlyList<TResult>>> call, int maxConcurrency = 1) =>
        Then(ChunkLambda.OfAsync(call, ChunkLambda.Success<TResult>()), maxConcurrency);

    /// <inheritdoc cref="SelectAsync{TResult}(Func{IReadOnlyList{T}, CancellationToken, Task{IReadOnlyList{TResult}}}, int)"/>
    public AsyncFailable<TResult> SelectAsync<TResult>(
        Func<IReadOnlyList<T>, CancellationToken, Task<List<TResult>>> call, int maxConcurrency = 1) =>
        Then(ChunkLambda.OfAsync(call, ChunkLambda.Success<TResult>()), maxConcurrency);

    /// <inheritdoc cref="SelectAsync{TResult}(Func{IReadOnlyList{T}, CancellationToken, Task{IReadOnlyList{TResult}}}, int)"/>
    public AsyncFailable<TResult> SelectAsync<TResult>(
        Func<IReadOnlyList<T>, CancellationToken, Task<TResult[]>> call, int maxConcurrency = 1) =>
        Then(ChunkLambda.OfAsync(call, ChunkLambda.Success<TResult>()), maxConcurrency);

    /// <summary>Awaits a result for each value of a chunk. A failed one fails its own item alone, or has only that sent again.</summary>
    /// <param name="call">Owns its chunk, and answers in the same order. Null or the wrong number of answers ends the run.</param>
    /// <param name="maxConcurrency">The most calls in flight. Values keep their source order, unless the run is unordered.</param>
    [OverloadResolutionPriority(1)]
    public AsyncFailable<TResult> BindAsync<TResult>(
        Func<IReadOnlyList<T>, CancellationToken, Task<IReadOnlyList<Result<TResult>>>> call, int maxConcurrency = 1) =>
        Then(ChunkLambda.OfAsync(call, ChunkLambda.Same<TResult>()), maxConcurrency);

    /// <inheritdoc cref="BindAsync{TResult}(Func{IReadOnlyList{T}, CancellationToken, Task{IReadOnlyList{Result{TResult}}}}, int)"/>
    public AsyncFailable<TResult> BindAsync<TResult>(
        Func<IReadOnlyList<T>, CancellationToken, Task<List<Result<TResult>>>> call, int maxConcurrency = 1) =>
        Then(ChunkLambda.OfAsync(call, ChunkLambda.Same<TResult>()), maxConcurrency);

    /// <inheritdoc cref="BindAsync{TResult}(Func{IReadOnlyList{T}, CancellationToken, Task{IReadOnlyList{Result{TResult}}}}, int)"/>
    public AsyncFailable<TResult> BindAsync<TResult>(
        Func<IReadOnlyList<T>, CancellationToken, Task<Result<TResult>[]>> call, int maxConcurrency = 1) =>
        Then(ChunkLambda.OfAsync(call, ChunkLambda.Same<TResult>()), maxConcurrency);

    private AsyncFailable<TOut> Then<TOut>(ChunkLambda<T, TOut> lambda, int maxConcurrency = 1) =>
        AsyncFailable<TOut>.Of(_shape.Calling(_plan, lambda, maxConcurrency), _shape.Adjust(_settings, maxConcurrency));
}
