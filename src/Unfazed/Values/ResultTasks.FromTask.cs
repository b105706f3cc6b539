using System.Runtime.CompilerServices;

namespace Unfazed;

public static partial class ResultTasks
{
    /// <inheritdoc cref="Result{T}.MapAsync{TResult}(Func{T, CancellationToken, ValueTask{TResult}}, CancellationToken)"/>
    [OverloadResolutionPriority(1)]
    public static ValueTask<Result<TResult>> MapAsync<T, TResult>(
        this Task<Result<T>> source, Func<T, CancellationToken, ValueTask<TResult>> map, CancellationToken cancellationToken = default) =>
        Adapt(source).MapAsync(map, cancellationToken);

    /// <inheritdoc cref="Result{T}.MapAsync{TResult}(Func{T, CancellationToken, ValueTask{TResult}}, CancellationToken)"/>
    public static ValueTask<Result<TResult>> MapAsync<T, TResult>(
        this Task<Result<T>> source, Func<T, CancellationToken, Task<TResult>> map, CancellationToken cancellationToken = default) =>
        Adapt(source).MapAsync(map, cancellationToken);

    /// <inheritdoc cref="Result{T}.MapAsync{TResult}(Func{T, CancellationToken, ValueTask{TResult}}, CancellationToken)"/>
    [OverloadResolutionPriority(1)]
    public static ValueTask<Result<TResult>> MapAsync<T, TResult>(this Task<Result<T>> source, Func<T, ValueTask<TResult>> map) =>
        Adapt(source).MapAsync(map);

    /// <inheritdoc cref="Result{T}.MapAsync{TResult}(Func{T, CancellationToken, ValueTask{TResult}}, CancellationToken)"/>
    public static ValueTask<Result<TResult>> MapAsync<T, TResult>(this Task<Result<T>> source, Func<T, Task<TResult>> map) =>
        Adapt(source).MapAsync(map);

    /// <inheritdoc cref="Result{T}.MapAsync{TResult}(Func{T, TResult})"/>
    [OverloadResolutionPriority(-1)]
    public static ValueTask<Result<TResult>> MapAsync<T, TResult>(this Task<Result<T>> source, Func<T, TResult> map) =>
        Adapt(source).MapAsync(map);

    /// <inheritdoc cref="Result{T}.MapAsync{TResult}(Func{T, TResult})"/>
    [OverloadResolutionPriority(-2)]
    public static ValueTask<Result<TResult>> MapAsync<T, TResult>(
        this Task<Result<T>> source, Func<T, CancellationToken, TResult> map, CancellationToken cancellationToken = default) =>
        Adapt(source).MapAsync(map, cancellationToken);

    /// <inheritdoc cref="Result{T}.BindAsync{TResult}(Func{T, CancellationToken, ValueTask{Result{TResult}}}, CancellationToken)"/>
    [OverloadResolutionPriority(1)]
    public static ValueTask<Result<TResult>> BindAsync<T, TResult>(
        this Task<Result<T>> source, Func<T, CancellationToken, ValueTask<Result<TResult>>> bind,
        CancellationToken cancellationToken = default) =>
        Adapt(source).BindAsync(bind, cancellationToken);

    /// <inheritdoc cref="Result{T}.BindAsync{TResult}(Func{T, CancellationToken, ValueTask{Result{TResult}}}, CancellationToken)"/>
    public static ValueTask<Result<TResult>> BindAsync<T, TResult>(
        this Task<Result<T>> source, Func<T, CancellationToken, Task<Result<TResult>>> bind,
        CancellationToken cancellationToken = default) =>
        Adapt(source).BindAsync(bind, cancellationToken);

    /// <inheritdoc cref="Result{T}.BindAsync{TResult}(Func{T, CancellationToken, ValueTask{Result{TResult}}}, CancellationToken)"/>
    [OverloadResolutionPriority(1)]
    public static ValueTask<Result<TResult>> BindAsync<T, TResult>(this Task<Result<T>> source, Func<T, ValueTask<Result<TResult>>> bind) =>
        Adapt(source).BindAsync(bind);

    /// <inheritdoc cref="Result{T}.BindAsync{TResult}(Func{T, CancellationToken, ValueTask{Result{TResult}}}, CancellationToken)"/>
    public static ValueTask<Result<TResult>> BindAsync<T, TResult>(this Task<Result<T>> source, Func<T, Task<Result<TResult>>> bind) =>
        Adapt(source).BindAsync(bind);

    /// <inheritdoc cref="Result{T}.Bind"/>
    [OverloadResolutionPriority(-1)]
    public static ValueTask<Result<TResult>> BindAsync<T, TResult>(this Task<Result<T>> source, Func<T, Result<TResult>> bind) =>
        Adapt(source).BindAsync(bind);

    /// <inheritdoc cref="Result{T}.TryMapAsync{TResult}(Func{T, CancellationToken, ValueTask{TResult}}, CancellationToken)"/>
    [OverloadResolutionPriority(1)]
    public static ValueTask<Result<TResult>> TryMapAsync<T, TResult>(
        this Task<Result<T>> source, Func<T, CancellationToken, ValueTask<TResult>> map, CancellationToken cancellationToken = default) =>
        Adapt(source).TryMapAsync(map, cancellationToken);

    /// <inheritdoc cref="Result{T}.TryMapAsync{TResult}(Func{T, CancellationToken, ValueTask{TResult}}, CancellationToken)"/>
    public static ValueTask<Result<TResult>> TryMapAsync<T, TResult>(
        this Task<Result<T>> source, Func<T, CancellationToken, Task<TResult>> map, CancellationToken cancellationToken = default) =>
        Adapt(source).TryMapAsync(map, cancellationToken);

    /// <inheritdoc cref="Result{T}.TryMapAsync{TResult}(Func{T, CancellationToken, ValueTask{TResult}}, CancellationToken)"/>
    [OverloadResolutionPriority(1)]
    public static ValueTask<Result<TResult>> TryMapAsync<T, TResult>(this Task<Result<T>> source, Func<T, ValueTask<TResult>> map) =>
        Adapt(source).TryMapAsync(map);

    /// <inheritdoc cref="Result{T}.TryMapAsync{TResult}(Func{T, CancellationToken, ValueTask{TResult}}, CancellationToken)"/>
    public static ValueTask<Result<TResult>> TryMapAsync<T, TResult>(this Task<Result<T>> source, Func<T, Task<TResult>> map) =>
        Adapt(source).TryMapAsync(map);

    /// <inheritdoc cref="Result{T}.TryMapAsync{TResult}(Func{T, TResult})"/>
    [OverloadResolutionPriority(-1)]
    public static ValueTask<Result<TResult>> TryMapAsync<T, TResult>(this Task<Result<T>> source, Func<T, TResult> map) =>
        Adapt(source).TryMapAsync(map);

    /// <inheritdoc cref="Result{T}.TryMapAsync{TResult}(Func{T, TResult})"/>
    [OverloadResolutionPriority(-2)]
    public static ValueTask<Result<TResult>> TryMapAsync<T, TResult>(
        this Task<Result<T>> source, Func<T, CancellationToken, TResult> map, CancellationToken cancellationToken = default) =>
        Adapt(source).TryMapAsync(map, cancellationToken);

    private static ValueTask<T> Adapt<T>(Task<T> source)
    {
        ArgumentNullException.ThrowIfNull(source);
        return source.KeepingFaults();
    }
}
