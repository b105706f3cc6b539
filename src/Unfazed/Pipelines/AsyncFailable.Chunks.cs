using System.Runtime.CompilerServices;

namespace Unfazed;

public abstract partial class AsyncFailable<T>
{
    /// <inheritdoc cref="Failable{T}.InChunks"/>
    public AsyncFailableChunks<T> InChunks(int size, bool splitOnFailure = false, TimeSpan? maxWait = null) =>
        new(_plan, _settings, ChunkShape<T>.Of(size, splitOnFailure, maxWait));

    /// <summary>Runs the pipeline and awaits <paramref name="action"/>, under the policy, for one chunk of values after another.</summary>
    /// <param name="size">The most values in a chunk. The last may have fewer.</param>
    /// <param name="action">Owns its chunk. If it throws, each item of the chunk has failed.</param>
    /// <param name="splitOnFailure">
    /// For an action that is all or nothing: tries the halves of a failed chunk in order, until the items at fault stand alone.
    /// Only a failure that the policy would handle and go on from is split.
    /// </param>
    /// <param name="maxWait">How long a chunk's first value waits for the rest. The action may then run while the source waits.</param>
    /// <param name="timeProvider">The clock for <paramref name="maxWait"/>; the run's if null.</param>
    /// <param name="cancellationToken">Ends the run, and leaves the open chunk unsaved.</param>
    /// <returns>A report of the source's items, which keeps the first 1,000 failures and counts all.</returns>
    /// <exception cref="ArgumentOutOfRangeException"><paramref name="size"/> or <paramref name="maxWait"/> is zero or negative.</exception>
    [OverloadResolutionPriority(1)]
    public ValueTask<Report> ForEachChunkAsync(
        int size, Func<IReadOnlyList<T>, CancellationToken, ValueTask> action, bool splitOnFailure = false,
        TimeSpan? maxWait = null, TimeProvider? timeProvider = null, CancellationToken cancellationToken = default) =>
        new AsyncFailableChunks<T>(_plan, _settings, ChunkShape<T>.Of(size, splitOnFailure, maxWait, timeProvider))
            .ForEachAsync(action, maxConcurrency: 1, cancellationToken);

    /// <inheritdoc cref="ForEachChunkAsync(int, Func{IReadOnlyList{T}, CancellationToken, ValueTask}, bool, TimeSpan?, TimeProvider, CancellationToken)"/>
    public ValueTask<Report> ForEachChunkAsync(
        int size, Func<IReadOnlyList<T>, CancellationToken, Task> action, bool splitOnFailure = false,
        TimeSpan? maxWait = null, TimeProvider? timeProvider = null, CancellationToken cancellationToken = default) =>
        ForEachChunkAsync(size, Lambdas.AsValueTask(action), splitOnFailure, maxWait, timeProvider, cancellationToken);

    /// <inheritdoc cref="ForEachChunkAsync(int, Func{IReadOnlyList{T}, CancellationToken, ValueTask}, bool, TimeSpan?, TimeProvider, CancellationToken)"/>
    [OverloadResolutionPriority(-1)]
    public ValueTask<Report> ForEachChunkAsync(
        int size, Func<IReadOnlyList<T>, ValueTask> action, bool splitOnFailure = false,
        TimeSpan? maxWait = null, TimeProvider? timeProvider = null, CancellationToken cancellationToken = default) =>
        ForEachChunkAsync(size, Lambdas.IgnoringToken(action), splitOnFailure, maxWait, timeProvider, cancellationToken);

    /// <inheritdoc cref="ForEachChunkAsync(int, Func{IReadOnlyList{T}, CancellationToken, ValueTask}, bool, TimeSpan?, TimeProvider, CancellationToken)"/>
    [OverloadResolutionPriority(-2)]
    public ValueTask<Report> ForEachChunkAsync(
        int size, Func<IReadOnlyList<T>, Task> action, bool splitOnFailure = false,
        TimeSpan? maxWait = null, TimeProvider? timeProvider = null, CancellationToken cancellationToken = default) =>
        ForEachChunkAsync(size, Lambdas.IgnoringToken(action), splitOnFailure, maxWait, timeProvider, cancellationToken);

    /// <inheritdoc cref="ForEachChunkAsync(int, Func{IReadOnlyList{T}, CancellationToken, ValueTask}, bool, TimeSpan?, TimeProvider, CancellationToken)"/>
    [OverloadResolutionPriority(-3)]
    public ValueTask<Report> ForEachChunkAsync(
        int size, Action<IReadOnlyList<T>> action, bool splitOnFailure = false,
        TimeSpan? maxWait = null, TimeProvider? timeProvider = null, CancellationToken cancellationToken = default) =>
        ForEachChunkAsync(size, Lambdas.AsAsync(action), splitOnFailure, maxWait, timeProvider, cancellationToken);
}
