using System.Runtime.CompilerServices;

namespace Unfazed;

public abstract partial class Failable<T>
{
    /// <inheritdoc cref="AsyncFailable{T}.SelectAsync{TResult}(Func{T, CancellationToken, ValueTask{TResult}}, int)"/>
    [OverloadResolutionPriority(1)]
    public AsyncFailable<TResult> SelectAsync<TResult>(Func<T, CancellationToken, ValueTask<TResult>> selector, int maxConcurrency = 1) =>
        ToAsync().SelectAsync(selector, OrInherited(maxConcurrency));

    /// <inheritdoc cref="AsyncFailable{T}.SelectAsync{TResult}(Func{T, CancellationToken, ValueTask{TResult}}, int)"/>
    public AsyncFailable<TResult> SelectAsync<TResult>(Func<T, CancellationToken, Task<TResult>> selector, int maxConcurrency = 1) =>
        ToAsync().SelectAsync(selector, OrInherited(maxConcurrency));

    /// <inheritdoc cref="AsyncFailable{T}.WhereAsync(Func{T, CancellationToken, ValueTask{bool}}, int)"/>
    [OverloadResolutionPriority(1)]
    public AsyncFailable<T> WhereAsync(Func<T, CancellationToken, ValueTask<bool>> predicate, int maxConcurrency = 1) =>
        ToAsync().WhereAsync(predicate, OrInherited(maxConcurrency));

    /// <inheritdoc cref="AsyncFailable{T}.WhereAsync(Func{T, CancellationToken, ValueTask{bool}}, int)"/>
    public AsyncFailable<T> WhereAsync(Func<T, CancellationToken, Task<bool>> predicate, int maxConcurrency = 1) =>
        ToAsync().WhereAsync(predicate, OrInherited(maxConcurrency));

    /// <inheritdoc cref="AsyncFailable{T}.ForEachAsync(Func{T, CancellationToken, ValueTask}, int, CancellationToken)"/>
    [OverloadResolutionPriority(1)]
    public ValueTask<Report> ForEachAsync(
        Func<T, CancellationToken, ValueTask> action, int maxConcurrency = 1, CancellationToken cancellationToken = default) =>
        ToAsync().ForEachAsync(action, OrInherited(maxConcurrency), cancellationToken);

    /// <inheritdoc cref="AsyncFailable{T}.ForEachAsync(Func{T, CancellationToken, ValueTask}, int, CancellationToken)"/>
    public ValueTask<Report> ForEachAsync(
        Func<T, CancellationToken, Task> action, int maxConcurrency = 1, CancellationToken cancellationToken = default) =>
        ToAsync().ForEachAsync(action, OrInherited(maxConcurrency), cancellationToken);

    private int OrInherited(int maxConcurrency) => maxConcurrency == 1 && AwaitsParallelStage ? _concurrency : maxConcurrency;

    private AsyncFailable<T> ToAsync() => AsyncFailable<T>.Of(run => new SyncSourceCursor<T>(_plan.Open(run)), _settings);
}
