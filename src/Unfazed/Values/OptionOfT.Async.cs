using System.Runtime.CompilerServices;

namespace Unfazed;

public readonly partial struct Option<T>
{
    /// <summary>Awaits <paramref name="map"/> on the value. None passes through, and nothing is caught.</summary>
    [OverloadResolutionPriority(1)]
    public ValueTask<Option<TResult>> MapAsync<TResult>(
        Func<T, CancellationToken, ValueTask<TResult>> map, CancellationToken cancellationToken = default) =>
        ValueTask.FromResult(this).MapAsync(map, cancellationToken);

    /// <inheritdoc cref="MapAsync{TResult}(Func{T, CancellationToken, ValueTask{TResult}}, CancellationToken)"/>
    public ValueTask<Option<TResult>> MapAsync<TResult>(
        Func<T, CancellationToken, Task<TResult>> map, CancellationToken cancellationToken = default) =>
        ValueTask.FromResult(this).MapAsync(map, cancellationToken);

    /// <inheritdoc cref="MapAsync{TResult}(Func{T, CancellationToken, ValueTask{TResult}}, CancellationToken)"/>
    [OverloadResolutionPriority(1)]
    public ValueTask<Option<TResult>> MapAsync<TResult>(Func<T, ValueTask<TResult>> map) =>
        ValueTask.FromResult(this).MapAsync(map);

    /// <inheritdoc cref="MapAsync{TResult}(Func{T, CancellationToken, ValueTask{TResult}}, CancellationToken)"/>
    public ValueTask<Option<TResult>> MapAsync<TResult>(Func<T, Task<TResult>> map) =>
        ValueTask.FromResult(this).MapAsync(map);

    /// <inheritdoc cref="Map"/>
    /// <remarks>A plain <see cref="Task"/> or <see cref="ValueTask"/> is awaited, and the value is then that finished task.</remarks>
    [OverloadResolutionPriority(-1)]
    public ValueTask<Option<TResult>> MapAsync<TResult>(Func<T, TResult> map) => ValueTask.FromResult(this).MapAsync(map);

    /// <inheritdoc cref="MapAsync{TResult}(Func{T, TResult})"/>
    [OverloadResolutionPriority(-2)]
    public ValueTask<Option<TResult>> MapAsync<TResult>(
        Func<T, CancellationToken, TResult> map, CancellationToken cancellationToken = default) =>
        ValueTask.FromResult(this).MapAsync(map, cancellationToken);

    /// <summary>Awaits the next step on the value. None passes through, and nothing is caught.</summary>
    [OverloadResolutionPriority(1)]
    public ValueTask<Option<TResult>> BindAsync<TResult>(
        Func<T, CancellationToken, ValueTask<Option<TResult>>> bind, CancellationToken cancellationToken = default) =>
        ValueTask.FromResult(this).BindAsync(bind, cancellationToken);

    /// <inheritdoc cref="BindAsync{TResult}(Func{T, CancellationToken, ValueTask{Option{TResult}}}, CancellationToken)"/>
    public ValueTask<Option<TResult>> BindAsync<TResult>(
        Func<T, CancellationToken, Task<Option<TResult>>> bind, CancellationToken cancellationToken = default) =>
        ValueTask.FromResult(this).BindAsync(bind, cancellationToken);

    /// <inheritdoc cref="BindAsync{TResult}(Func{T, CancellationToken, ValueTask{Option{TResult}}}, CancellationToken)"/>
    [OverloadResolutionPriority(1)]
    public ValueTask<Option<TResult>> BindAsync<TResult>(Func<T, ValueTask<Option<TResult>>> bind) =>
        ValueTask.FromResult(this).BindAsync(bind);

    /// <inheritdoc cref="BindAsync{TResult}(Func{T, CancellationToken, ValueTask{Option{TResult}}}, CancellationToken)"/>
    public ValueTask<Option<TResult>> BindAsync<TResult>(Func<T, Task<Option<TResult>>> bind) =>
        ValueTask.FromResult(this).BindAsync(bind);
}
