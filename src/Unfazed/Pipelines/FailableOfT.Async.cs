using System.Runtime.CompilerServices;

namespace Unfazed;

// Where a pipeline turns async. A concurrency that is left out is that of an InParallel which no lambda has used yet.
// The overloads with an optional int cannot tell 1 from nothing, so a call that gives a number binds to those with an int?.
public abstract partial class Failable<T>
{
    /// <inheritdoc cref="AsyncFailable{T}.SelectAsync{TResult}(Func{T, CancellationToken, ValueTask{TResult}}, int)"/>
    [OverloadResolutionPriority(3)]
    public AsyncFailable<TResult> SelectAsync<TResult>(Func<T, CancellationToken, ValueTask<TResult>> selector, int? maxConcurrency) =>
        ToAsync().SelectAsync(selector, OrInherited(maxConcurrency));

    /// <inheritdoc cref="AsyncFailable{T}.SelectAsync{TResult}(Func{T, CancellationToken, ValueTask{TResult}}, int)"/>
    [OverloadResolutionPriority(2)]
    public AsyncFailable<TResult> SelectAsync<TResult>(Func<T, CancellationToken, Task<TResult>> selector, int? maxConcurrency) =>
        ToAsync().SelectAsync(selector, OrInherited(maxConcurrency));

    /// <inheritdoc cref="AsyncFailable{T}.SelectAsync{TResult}(Func{T, CancellationToken, ValueTask{TResult}}, int)"/>
    [OverloadResolutionPriority(1)]
    public AsyncFailable<TResult> SelectAsync<TResult>(Func<T, CancellationToken, ValueTask<TResult>> selector, int maxConcurrency = 1) =>
        ToAsync().SelectAsync(selector, OrInheritedIfOne(maxConcurrency));

    /// <inheritdoc cref="AsyncFailable{T}.SelectAsync{TResult}(Func{T, CancellationToken, ValueTask{TResult}}, int)"/>
    public AsyncFailable<TResult> SelectAsync<TResult>(Func<T, CancellationToken, Task<TResult>> selector, int maxConcurrency = 1) =>
        ToAsync().SelectAsync(selector, OrInheritedIfOne(maxConcurrency));

    /// <inheritdoc cref="AsyncFailable{T}.SelectAsync{TResult}(Func{T, CancellationToken, ValueTask{TResult}}, int)"/>
    [OverloadResolutionPriority(-1)]
    public AsyncFailable<TResult> SelectAsync<TResult>(Func<T, ValueTask<TResult>> selector, int? maxConcurrency = null) =>
        ToAsync().SelectAsync(selector, OrInherited(maxConcurrency));

    /// <inheritdoc cref="AsyncFailable{T}.SelectAsync{TResult}(Func{T, CancellationToken, ValueTask{TResult}}, int)"/>
    [OverloadResolutionPriority(-2)]
    public AsyncFailable<TResult> SelectAsync<TResult>(Func<T, Task<TResult>> selector, int? maxConcurrency = null) =>
        ToAsync().SelectAsync(selector, OrInherited(maxConcurrency));

    /// <inheritdoc cref="AsyncFailable{T}.WhereAsync(Func{T, CancellationToken, ValueTask{bool}}, int)"/>
    [OverloadResolutionPriority(3)]
    public AsyncFailable<T> WhereAsync(Func<T, CancellationToken, ValueTask<bool>> predicate, int? maxConcurrency) =>
        ToAsync().WhereAsync(predicate, OrInherited(maxConcurrency));

    /// <inheritdoc cref="AsyncFailable{T}.WhereAsync(Func{T, CancellationToken, ValueTask{bool}}, int)"/>
    [OverloadResolutionPriority(2)]
    public AsyncFailable<T> WhereAsync(Func<T, CancellationToken, Task<bool>> predicate, int? maxConcurrency) =>
        ToAsync().WhereAsync(predicate, OrInherited(maxConcurrency));

    /// <inheritdoc cref="AsyncFailable{T}.WhereAsync(Func{T, CancellationToken, ValueTask{bool}}, int)"/>
    [OverloadResolutionPriority(1)]
    public AsyncFailable<T> WhereAsync(Func<T, CancellationToken, ValueTask<bool>> predicate, int maxConcurrency = 1) =>
        ToAsync().WhereAsync(predicate, OrInheritedIfOne(maxConcurrency));

    /// <inheritdoc cref="AsyncFailable{T}.WhereAsync(Func{T, CancellationToken, ValueTask{bool}}, int)"/>
    public AsyncFailable<T> WhereAsync(Func<T, CancellationToken, Task<bool>> predicate, int maxConcurrency = 1) =>
        ToAsync().WhereAsync(predicate, OrInheritedIfOne(maxConcurrency));

    /// <inheritdoc cref="AsyncFailable{T}.WhereAsync(Func{T, CancellationToken, ValueTask{bool}}, int)"/>
    [OverloadResolutionPriority(-1)]
    public AsyncFailable<T> WhereAsync(Func<T, ValueTask<bool>> predicate, int? maxConcurrency = null) =>
        ToAsync().WhereAsync(predicate, OrInherited(maxConcurrency));

    /// <inheritdoc cref="AsyncFailable{T}.WhereAsync(Func{T, CancellationToken, ValueTask{bool}}, int)"/>
    [OverloadResolutionPriority(-2)]
    public AsyncFailable<T> WhereAsync(Func<T, Task<bool>> predicate, int? maxConcurrency = null) =>
        ToAsync().WhereAsync(predicate, OrInherited(maxConcurrency));

    /// <inheritdoc cref="AsyncFailable{T}.ForEachAsync(Func{T, CancellationToken, ValueTask}, int, CancellationToken)"/>
    [OverloadResolutionPriority(3)]
    public ValueTask<Report> ForEachAsync(
        Func<T, CancellationToken, ValueTask> action, int? maxConcurrency, CancellationToken cancellationToken = default) =>
        ToAsync().ForEachAsync(action, OrInherited(maxConcurrency), cancellationToken);

    /// <inheritdoc cref="AsyncFailable{T}.ForEachAsync(Func{T, CancellationToken, ValueTask}, int, CancellationToken)"/>
    [OverloadResolutionPriority(2)]
    public ValueTask<Report> ForEachAsync(
        Func<T, CancellationToken, Task> action, int? maxConcurrency, CancellationToken cancellationToken = default) =>
        ToAsync().ForEachAsync(action, OrInherited(maxConcurrency), cancellationToken);

    /// <inheritdoc cref="AsyncFailable{T}.ForEachAsync(Func{T, CancellationToken, ValueTask}, int, CancellationToken)"/>
    [OverloadResolutionPriority(1)]
    public ValueTask<Report> ForEachAsync(
        Func<T, CancellationToken, ValueTask> action, int maxConcurrency = 1, CancellationToken cancellationToken = default) =>
        ToAsync().ForEachAsync(action, OrInheritedIfOne(maxConcurrency), cancellationToken);

    /// <inheritdoc cref="AsyncFailable{T}.ForEachAsync(Func{T, CancellationToken, ValueTask}, int, CancellationToken)"/>
    public ValueTask<Report> ForEachAsync(
        Func<T, CancellationToken, Task> action, int maxConcurrency = 1, CancellationToken cancellationToken = default) =>
        ToAsync().ForEachAsync(action, OrInheritedIfOne(maxConcurrency), cancellationToken);

    /// <inheritdoc cref="AsyncFailable{T}.ForEachAsync(Func{T, CancellationToken, ValueTask}, int, CancellationToken)"/>
    [OverloadResolutionPriority(-1)]
    public ValueTask<Report> ForEachAsync(
        Func<T, ValueTask> action, int? maxConcurrency = null, CancellationToken cancellationToken = default) =>
        ToAsync().ForEachAsync(action, OrInherited(maxConcurrency), cancellationToken);

    /// <inheritdoc cref="AsyncFailable{T}.ForEachAsync(Func{T, CancellationToken, ValueTask}, int, CancellationToken)"/>
    [OverloadResolutionPriority(-2)]
    public ValueTask<Report> ForEachAsync(
        Func<T, Task> action, int? maxConcurrency = null, CancellationToken cancellationToken = default) =>
        ToAsync().ForEachAsync(action, OrInherited(maxConcurrency), cancellationToken);

    /// <inheritdoc cref="AsyncFailable{T}.ForEachAsync(Func{T, CancellationToken, ValueTask}, int, CancellationToken)"/>
    [OverloadResolutionPriority(-1)]
    public ValueTask<Report> ForEachAsync(Func<T, ValueTask> action, CancellationToken cancellationToken) =>
        ForEachAsync(action, maxConcurrency: null, cancellationToken);

    /// <inheritdoc cref="AsyncFailable{T}.ForEachAsync(Func{T, CancellationToken, ValueTask}, int, CancellationToken)"/>
    [OverloadResolutionPriority(-2)]
    public ValueTask<Report> ForEachAsync(Func<T, Task> action, CancellationToken cancellationToken) =>
        ForEachAsync(action, maxConcurrency: null, cancellationToken);

    /// <inheritdoc cref="AsyncFailable{T}.SelectManyAsync"/>
    public AsyncFailable<TResult> SelectManyAsync<TResult>(Func<T, CancellationToken, IAsyncEnumerable<TResult>> selector) =>
        ToAsync().SelectManyAsync(selector);

    /// <inheritdoc cref="AsyncFailable{T}.ForEachChunkAsync(int, Func{IReadOnlyList{T}, CancellationToken, ValueTask}, bool, TimeSpan?, TimeProvider, CancellationToken)"/>
    [OverloadResolutionPriority(1)]
    public ValueTask<Report> ForEachChunkAsync(
        int size, Func<IReadOnlyList<T>, CancellationToken, ValueTask> action, bool splitOnFailure = false,
        TimeSpan? maxWait = null, TimeProvider? timeProvider = null, CancellationToken cancellationToken = default) =>
        ToAsync().ForEachChunkAsync(size, action, splitOnFailure, maxWait, timeProvider, cancellationToken);

    /// <inheritdoc cref="AsyncFailable{T}.ForEachChunkAsync(int, Func{IReadOnlyList{T}, CancellationToken, ValueTask}, bool, TimeSpan?, TimeProvider, CancellationToken)"/>
    public ValueTask<Report> ForEachChunkAsync(
        int size, Func<IReadOnlyList<T>, CancellationToken, Task> action, bool splitOnFailure = false,
        TimeSpan? maxWait = null, TimeProvider? timeProvider = null, CancellationToken cancellationToken = default) =>
        ToAsync().ForEachChunkAsync(size, action, splitOnFailure, maxWait, timeProvider, cancellationToken);

    /// <inheritdoc cref="AsyncFailable{T}.ForEachChunkAsync(int, Func{IReadOnlyList{T}, CancellationToken, ValueTask}, bool, TimeSpan?, TimeProvider, CancellationToken)"/>
    [OverloadResolutionPriority(-1)]
    public ValueTask<Report> ForEachChunkAsync(
        int size, Func<IReadOnlyList<T>, ValueTask> action, bool splitOnFailure = false,
        TimeSpan? maxWait = null, TimeProvider? timeProvider = null, CancellationToken cancellationToken = default) =>
        ToAsync().ForEachChunkAsync(size, action, splitOnFailure, maxWait, timeProvider, cancellationToken);

    /// <inheritdoc cref="AsyncFailable{T}.ForEachChunkAsync(int, Func{IReadOnlyList{T}, CancellationToken, ValueTask}, bool, TimeSpan?, TimeProvider, CancellationToken)"/>
    [OverloadResolutionPriority(-2)]
    public ValueTask<Report> ForEachChunkAsync(
        int size, Func<IReadOnlyList<T>, Task> action, bool splitOnFailure = false,
        TimeSpan? maxWait = null, TimeProvider? timeProvider = null, CancellationToken cancellationToken = default) =>
        ToAsync().ForEachChunkAsync(size, action, splitOnFailure, maxWait, timeProvider, cancellationToken);

    internal AsyncFailable<T> ToAsync() => AsyncFailable<T>.Of(_plan, _settings);

    private int OrInherited(int? maxConcurrency) => maxConcurrency ?? Parallelism.Unused;

    private int OrInheritedIfOne(int maxConcurrency) => OrInherited(maxConcurrency == 1 ? null : maxConcurrency);
}
