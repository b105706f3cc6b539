using System.Runtime.CompilerServices;

namespace Unfazed;

/// <summary>Chains steps onto an <see cref="Option{T}"/> that is still being computed, so that one <c>await</c> serves the chain.</summary>
/// <remarks>A step may run off the caller's synchronization context. An exception of the source task is thrown by the await.</remarks>
public static partial class OptionTasks
{
    /// <inheritdoc cref="Option{T}.MapAsync{TResult}(Func{T, CancellationToken, ValueTask{TResult}}, CancellationToken)"/>
    [OverloadResolutionPriority(1)]
    public static ValueTask<Option<TResult>> MapAsync<T, TResult>(
        this ValueTask<Option<T>> source, Func<T, CancellationToken, ValueTask<TResult>> map, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(map);
        return AwaitMap(source, map, static (map, value, token) => map(value, token), cancellationToken);
    }

    /// <inheritdoc cref="Option{T}.MapAsync{TResult}(Func{T, CancellationToken, ValueTask{TResult}}, CancellationToken)"/>
    public static ValueTask<Option<TResult>> MapAsync<T, TResult>(
        this ValueTask<Option<T>> source, Func<T, CancellationToken, Task<TResult>> map, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(map);
        return AwaitMap(source, map, static (map, value, token) => map(value, token).KeepingFaults(), cancellationToken);
    }

    /// <inheritdoc cref="Option{T}.MapAsync{TResult}(Func{T, CancellationToken, ValueTask{TResult}}, CancellationToken)"/>
    [OverloadResolutionPriority(1)]
    public static ValueTask<Option<TResult>> MapAsync<T, TResult>(this ValueTask<Option<T>> source, Func<T, ValueTask<TResult>> map)
    {
        ArgumentNullException.ThrowIfNull(map);
        return AwaitMap(source, map, static (map, value, _) => map(value), default);
    }

    /// <inheritdoc cref="Option{T}.MapAsync{TResult}(Func{T, CancellationToken, ValueTask{TResult}}, CancellationToken)"/>
    public static ValueTask<Option<TResult>> MapAsync<T, TResult>(this ValueTask<Option<T>> source, Func<T, Task<TResult>> map)
    {
        ArgumentNullException.ThrowIfNull(map);
        return AwaitMap(source, map, static (map, value, _) => map(value).KeepingFaults(), default);
    }

    /// <inheritdoc cref="Option{T}.MapAsync{TResult}(Func{T, TResult})"/>
    [OverloadResolutionPriority(-1)]
    public static ValueTask<Option<TResult>> MapAsync<T, TResult>(this ValueTask<Option<T>> source, Func<T, TResult> map)
    {
        ArgumentNullException.ThrowIfNull(map);
        return AwaitMap(source, map, static (map, value, _) => ChainStep.Finished(map(value)), default);
    }

    /// <inheritdoc cref="Option{T}.MapAsync{TResult}(Func{T, TResult})"/>
    [OverloadResolutionPriority(-2)]
    public static ValueTask<Option<TResult>> MapAsync<T, TResult>(
        this ValueTask<Option<T>> source, Func<T, CancellationToken, TResult> map, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(map);
        return AwaitMap(source, map, static (map, value, token) => ChainStep.Finished(map(value, token)), cancellationToken);
    }

    /// <inheritdoc cref="Option{T}.BindAsync{TResult}(Func{T, CancellationToken, ValueTask{Option{TResult}}}, CancellationToken)"/>
    [OverloadResolutionPriority(1)]
    public static ValueTask<Option<TResult>> BindAsync<T, TResult>(
        this ValueTask<Option<T>> source, Func<T, CancellationToken, ValueTask<Option<TResult>>> bind,
        CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(bind);
        return AwaitBind(source, bind, static (bind, value, token) => bind(value, token), cancellationToken);
    }

    /// <inheritdoc cref="Option{T}.BindAsync{TResult}(Func{T, CancellationToken, ValueTask{Option{TResult}}}, CancellationToken)"/>
    public static ValueTask<Option<TResult>> BindAsync<T, TResult>(
        this ValueTask<Option<T>> source, Func<T, CancellationToken, Task<Option<TResult>>> bind,
        CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(bind);
        return AwaitBind(source, bind, static (bind, value, token) => bind(value, token).KeepingFaults(), cancellationToken);
    }

    /// <inheritdoc cref="Option{T}.BindAsync{TResult}(Func{T, CancellationToken, ValueTask{Option{TResult}}}, CancellationToken)"/>
    [OverloadResolutionPriority(1)]
    public static ValueTask<Option<TResult>> BindAsync<T, TResult>(
        this ValueTask<Option<T>> source, Func<T, ValueTask<Option<TResult>>> bind)
    {
        ArgumentNullException.ThrowIfNull(bind);
        return AwaitBind(source, bind, static (bind, value, _) => bind(value), default);
    }

    /// <inheritdoc cref="Option{T}.BindAsync{TResult}(Func{T, CancellationToken, ValueTask{Option{TResult}}}, CancellationToken)"/>
    public static ValueTask<Option<TResult>> BindAsync<T, TResult>(this ValueTask<Option<T>> source, Func<T, Task<Option<TResult>>> bind)
    {
        ArgumentNullException.ThrowIfNull(bind);
        return AwaitBind(source, bind, static (bind, value, _) => bind(value).KeepingFaults(), default);
    }

    /// <inheritdoc cref="Option{T}.Bind"/>
    [OverloadResolutionPriority(-1)]
    public static ValueTask<Option<TResult>> BindAsync<T, TResult>(this ValueTask<Option<T>> source, Func<T, Option<TResult>> bind)
    {
        ArgumentNullException.ThrowIfNull(bind);
        return AwaitBind(source, bind, static (bind, value, _) => ValueTask.FromResult(bind(value)), default);
    }

    private static async ValueTask<Option<TResult>> AwaitMap<T, TLambda, TResult>(
        ValueTask<Option<T>> source, TLambda lambda, Func<TLambda, T, CancellationToken, ValueTask<TResult>> call, CancellationToken token)
    {
        var option = await source.ConfigureAwait(false);
        return option.TryGetValue(out var value) ? new(await call(lambda, value, token).ConfigureAwait(false)) : default;
    }

    private static async ValueTask<Option<TResult>> AwaitBind<T, TLambda, TResult>(
        ValueTask<Option<T>> source, TLambda lambda, Func<TLambda, T, CancellationToken, ValueTask<Option<TResult>>> call,
        CancellationToken token)
    {
        var option = await source.ConfigureAwait(false);
        return option.TryGetValue(out var value) ? await call(lambda, value, token).ConfigureAwait(false) : default;
    }
}
