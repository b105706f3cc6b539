using System.Runtime.CompilerServices;

namespace Unfazed;

public static partial class OptionTasks
{
    /// <inheritdoc cref="Option{T}.MapAsync{TResult}(Func{T, CancellationToken, ValueTask{TResult}}, CancellationToken)"/>
    [OverloadResolutionPriority(1)]
    public static ValueTask<Option<TResult>> MapAsync<T, TResult>(
        this Task<Option<T>> source, Func<T, CancellationToken, ValueTask<TResult>> map, CancellationToken cancellationToken = default) =>
        Adapt(source).MapAsync(map, cancellationToken);

    /// <inheritdoc cref="Option{T}.MapAsync{TResult}(Func{T, CancellationToken, ValueTask{TResult}}, CancellationToken)"/>
    public static ValueTask<Option<TResult>> MapAsync<T, TResult>(
        this Task<Option<T>> source, Func<T, CancellationToken, Task<TResult>> map, CancellationToken cancellationToken = default) =>
        Adapt(source).MapAsync(map, cancellationToken);

    /// <inheritdoc cref="Option{T}.MapAsync{TResult}(Func{T, CancellationToken, ValueTask{TResult}}, CancellationToken)"/>
    [OverloadResolutionPriority(1)]
    public static ValueTask<Option<TResult>> MapAsync<T, TResult>(this Task<Option<T>> source, Func<T, ValueTask<TResult>> map) =>
        Adapt(source).MapAsync(map);

    /// <inheritdoc cref="Option{T}.MapAsync{TResult}(Func{T, CancellationToken, ValueTask{TResult}}, CancellationToken)"/>
    public static ValueTask<Option<TResult>> MapAsync<T, TResult>(this Task<Option<T>> source, Func<T, Task<TResult>> map) =>
        Adapt(source).MapAsync(map);

    /// <inheritdoc cref="Option{T}.MapAsync{TResult}(Func{T, TResult})"/>
    [OverloadResolutionPriority(-1)]
    public static ValueTask<Option<TResult>> MapAsync<T, TResult>(this Task<Option<T>> source, Func<T, TResult> map) =>
        Adapt(source).MapAsync(map);

    /// <inheritdoc cref="Option{T}.MapAsync{TResult}(Func{T, TResult})"/>
    [OverloadResolutionPriority(-2)]
    public static ValueTask<Option<TResult>> MapAsync<T, TResult>(
        this Task<Option<T>> source, Func<T, CancellationToken, TResult> map, CancellationToken cancellationToken = default) =>
        Adapt(source).MapAsync(map, cancellationToken);

    /// <inheritdoc cref="Option{T}.BindAsync{TResult}(Func{T, CancellationToken, ValueTask{Option{TResult}}}, CancellationToken)"/>
    [OverloadResolutionPriority(1)]
    public static ValueTask<Option<TResult>> BindAsync<T, TResult>(
        this Task<Option<T>> source, Func<T, CancellationToken, ValueTask<Option<TResult>>> bind,
        CancellationToken cancellationToken = default) =>
        Adapt(source).BindAsync(bind, cancellationToken);

    /// <inheritdoc cref="Option{T}.BindAsync{TResult}(Func{T, CancellationToken, ValueTask{Option{TResult}}}, CancellationToken)"/>
    public static ValueTask<Option<TResult>> BindAsync<T, TResult>(
        this Task<Option<T>> source, Func<T, CancellationToken, Task<Option<TResult>>> bind,
        CancellationToken cancellationToken = default) =>
        Adapt(source).BindAsync(bind, cancellationToken);

    /// <inheritdoc cref="Option{T}.BindAsync{TResult}(Func{T, CancellationToken, ValueTask{Option{TResult}}}, CancellationToken)"/>
    [OverloadResolutionPriority(1)]
    public static ValueTask<Option<TResult>> BindAsync<T, TResult>(this Task<Option<T>> source, Func<T, ValueTask<Option<TResult>>> bind) =>
        Adapt(source).BindAsync(bind);

    /// <inheritdoc cref="Option{T}.BindAsync{TResult}(Func{T, CancellationToken, ValueTask{Option{TResult}}}, CancellationToken)"/>
    public static ValueTask<Option<TResult>> BindAsync<T, TResult>(this Task<Option<T>> source, Func<T, Task<Option<TResult>>> bind) =>
        Adapt(source).BindAsync(bind);

    /// <inheritdoc cref="Option{T}.Bind"/>
    [OverloadResolutionPriority(-1)]
    public static ValueTask<Option<TResult>> BindAsync<T, TResult>(this Task<Option<T>> source, Func<T, Option<TResult>> bind) =>
        Adapt(source).BindAsync(bind);

    private static ValueTask<T> Adapt<T>(Task<T> source)
    {
        ArgumentNullException.ThrowIfNull(source);
        return source.KeepingFaults();
    }
}
