using System.Runtime.CompilerServices;

namespace Unfazed;

public readonly partial struct Result<T>
{
    /// <summary>Awaits <paramref name="map"/> on the value. A failure passes through, and nothing is caught.</summary>
    [OverloadResolutionPriority(1)]
    public ValueTask<Result<TResult>> MapAsync<TResult>(
        Func<T, CancellationToken, ValueTask<TResult>> map, CancellationToken cancellationToken = default) =>
        ValueTask.FromResult(this).MapAsync(map, cancellationToken);

    /// <inheritdoc cref="MapAsync{TResult}(Func{T, CancellationToken, ValueTask{TResult}}, CancellationToken)"/>
    public ValueTask<Result<TResult>> MapAsync<TResult>(
        Func<T, CancellationToken, Task<TResult>> map, CancellationToken cancellationToken = default) =>
        ValueTask.FromResult(this).MapAsync(map, cancellationToken);

    /// <inheritdoc cref="MapAsync{TResult}(Func{T, CancellationToken, ValueTask{TResult}}, CancellationToken)"/>
    [OverloadResolutionPriority(1)]
    public ValueTask<Result<TResult>> MapAsync<TResult>(Func<T, ValueTask<TResult>> map) =>
        ValueTask.FromResult(this).MapAsync(map);

    /// <inheritdoc cref="MapAsync{TResult}(Func{T, CancellationToken, ValueTask{TResult}}, CancellationToken)"/>
    public ValueTask<Result<TResult>> MapAsync<TResult>(Func<T, Task<TResult>> map) =>
        ValueTask.FromResult(this).MapAsync(map);

    /// <inheritdoc cref="Map"/>
    /// <remarks>A plain <see cref="Task"/> or <see cref="ValueTask"/> is awaited, and the value is then that finished task.</remarks>
    [OverloadResolutionPriority(-1)]
    public ValueTask<Result<TResult>> MapAsync<TResult>(Func<T, TResult> map) => ValueTask.FromResult(this).MapAsync(map);

    /// <inheritdoc cref="MapAsync{TResult}(Func{T, TResult})"/>
    [OverloadResolutionPriority(-2)]
    public ValueTask<Result<TResult>> MapAsync<TResult>(
        Func<T, CancellationToken, TResult> map, CancellationToken cancellationToken = default) =>
        ValueTask.FromResult(this).MapAsync(map, cancellationToken);

    /// <summary>Awaits the next step on the value. A failure passes through, and nothing is caught.</summary>
    [OverloadResolutionPriority(1)]
    public ValueTask<Result<TResult>> BindAsync<TResult>(
        Func<T, CancellationToken, ValueTask<Result<TResult>>> bind, CancellationToken cancellationToken = default) =>
        ValueTask.FromResult(this).BindAsync(bind, cancellationToken);

    /// <inheritdoc cref="BindAsync{TResult}(Func{T, CancellationToken, ValueTask{Result{TResult}}}, CancellationToken)"/>
    public ValueTask<Result<TResult>> BindAsync<TResult>(
        Func<T, CancellationToken, Task<Result<TResult>>> bind, CancellationToken cancellationToken = default) =>
        ValueTask.FromResult(this).BindAsync(bind, cancellationToken);

    /// <inheritdoc cref="BindAsync{TResult}(Func{T, CancellationToken, ValueTask{Result{TResult}}}, CancellationToken)"/>
    [OverloadResolutionPriority(1)]
    public ValueTask<Result<TResult>> BindAsync<TResult>(Func<T, ValueTask<Result<TResult>>> bind) =>
        ValueTask.FromResult(this).BindAsync(bind);

    /// <inheritdoc cref="BindAsync{TResult}(Func{T, CancellationToken, ValueTask{Result{TResult}}}, CancellationToken)"/>
    public ValueTask<Result<TResult>> BindAsync<TResult>(Func<T, Task<Result<TResult>>> bind) =>
        ValueTask.FromResult(this).BindAsync(bind);

    /// <summary>Awaits <paramref name="map"/> on the value and returns its exception as a failure. Cancellation is thrown.</summary>
    [OverloadResolutionPriority(1)]
    public ValueTask<Result<TResult>> TryMapAsync<TResult>(
        Func<T, CancellationToken, ValueTask<TResult>> map, CancellationToken cancellationToken = default) =>
        ValueTask.FromResult(this).TryMapAsync(map, cancellationToken);

    /// <inheritdoc cref="TryMapAsync{TResult}(Func{T, CancellationToken, ValueTask{TResult}}, CancellationToken)"/>
    public ValueTask<Result<TResult>> TryMapAsync<TResult>(
        Func<T, CancellationToken, Task<TResult>> map, CancellationToken cancellationToken = default) =>
        ValueTask.FromResult(this).TryMapAsync(map, cancellationToken);

    /// <inheritdoc cref="TryMapAsync{TResult}(Func{T, CancellationToken, ValueTask{TResult}}, CancellationToken)"/>
    [OverloadResolutionPriority(1)]
    public ValueTask<Result<TResult>> TryMapAsync<TResult>(Func<T, ValueTask<TResult>> map) =>
        ValueTask.FromResult(this).TryMapAsync(map);

    /// <inheritdoc cref="TryMapAsync{TResult}(Func{T, CancellationToken, ValueTask{TResult}}, CancellationToken)"/>
    public ValueTask<Result<TResult>> TryMapAsync<TResult>(Func<T, Task<TResult>> map) =>
        ValueTask.FromResult(this).TryMapAsync(map);

    /// <inheritdoc cref="TryMap"/>
    /// <remarks>A plain <see cref="Task"/> or <see cref="ValueTask"/> is awaited, and the value is then that finished task.</remarks>
    [OverloadResolutionPriority(-1)]
    public ValueTask<Result<TResult>> TryMapAsync<TResult>(Func<T, TResult> map) => ValueTask.FromResult(this).TryMapAsync(map);

    /// <inheritdoc cref="TryMapAsync{TResult}(Func{T, TResult})"/>
    [OverloadResolutionPriority(-2)]
    public ValueTask<Result<TResult>> TryMapAsync<TResult>(
        Func<T, CancellationToken, TResult> map, CancellationToken cancellationToken = default) =>
        ValueTask.FromResult(this).TryMapAsync(map, cancellationToken);
}
