using System.Runtime.CompilerServices;

namespace Unfazed;

/// <summary>Chains steps onto a <see cref="Result{T}"/> that is still being computed, so that one <c>await</c> serves the chain.</summary>
/// <remarks>A step may run off the caller's synchronization context. An exception of the source task is thrown by the await.</remarks>
public static partial class ResultTasks
{
    /// <inheritdoc cref="Result{T}.MapAsync{TResult}(Func{T, CancellationToken, ValueTask{TResult}}, CancellationToken)"/>
    [OverloadResolutionPriority(1)]
    public static ValueTask<Result<TResult>> MapAsync<T, TResult>(
        this ValueTask<Result<T>> source, Func<T, CancellationToken, ValueTask<TResult>> map, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(map);
        return AwaitMap(source, map, static (map, value, token) => map(value, token), cancellationToken);
    }

    /// <inheritdoc cref="Result{T}.MapAsync{TResult}(Func{T, CancellationToken, ValueTask{TResult}}, CancellationToken)"/>
    public static ValueTask<Result<TResult>> MapAsync<T, TResult>(
        this ValueTask<Result<T>> source, Func<T, CancellationToken, Task<TResult>> map, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(map);
        return AwaitMap(source, map, static (map, value, token) => map(value, token).KeepingFaults(), cancellationToken);
    }

    /// <inheritdoc cref="Result{T}.MapAsync{TResult}(Func{T, CancellationToken, ValueTask{TResult}}, CancellationToken)"/>
    [OverloadResolutionPriority(1)]
    public static ValueTask<Result<TResult>> MapAsync<T, TResult>(this ValueTask<Result<T>> source, Func<T, ValueTask<TResult>> map)
    {
        ArgumentNullException.ThrowIfNull(map);
        return AwaitMap(source, map, static (map, value, _) => map(value), default);
    }

    /// <inheritdoc cref="Result{T}.MapAsync{TResult}(Func{T, CancellationToken, ValueTask{TResult}}, CancellationToken)"/>
    public static ValueTask<Result<TResult>> MapAsync<T, TResult>(this ValueTask<Result<T>> source, Func<T, Task<TResult>> map)
    {
        ArgumentNullException.ThrowIfNull(map);
        return AwaitMap(source, map, static (map, value, _) => map(value).KeepingFaults(), default);
    }

    /// <inheritdoc cref="Result{T}.MapAsync{TResult}(Func{T, TResult})"/>
    [OverloadResolutionPriority(-1)]
    public static ValueTask<Result<TResult>> MapAsync<T, TResult>(this ValueTask<Result<T>> source, Func<T, TResult> map)
    {
        ArgumentNullException.ThrowIfNull(map);
        return AwaitMap(source, map, static (map, value, _) => ChainStep.Finished(map(value)), default);
    }

    /// <inheritdoc cref="Result{T}.MapAsync{TResult}(Func{T, TResult})"/>
    [OverloadResolutionPriority(-2)]
    public static ValueTask<Result<TResult>> MapAsync<T, TResult>(
        this ValueTask<Result<T>> source, Func<T, CancellationToken, TResult> map, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(map);
        return AwaitMap(source, map, static (map, value, token) => ChainStep.Finished(map(value, token)), cancellationToken);
    }

    /// <inheritdoc cref="Result{T}.BindAsync{TResult}(Func{T, CancellationToken, ValueTask{Result{TResult}}}, CancellationToken)"/>
    [OverloadResolutionPriority(1)]
    public static ValueTask<Result<TResult>> BindAsync<T, TResult>(
        this ValueTask<Result<T>> source, Func<T, CancellationToken, ValueTask<Result<TResult>>> bind,
        CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(bind);
        return AwaitBind(source, bind, static (bind, value, token) => bind(value, token), cancellationToken);
    }

    /// <inheritdoc cref="Result{T}.BindAsync{TResult}(Func{T, CancellationToken, ValueTask{Result{TResult}}}, CancellationToken)"/>
    public static ValueTask<Result<TResult>> BindAsync<T, TResult>(
        this ValueTask<Result<T>> source, Func<T, CancellationToken, Task<Result<TResult>>> bind,
        CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(bind);
        return AwaitBind(source, bind, static (bind, value, token) => bind(value, token).KeepingFaults(), cancellationToken);
    }

    /// <inheritdoc cref="Result{T}.BindAsync{TResult}(Func{T, CancellationToken, ValueTask{Result{TResult}}}, CancellationToken)"/>
    [OverloadResolutionPriority(1)]
    public static ValueTask<Result<TResult>> BindAsync<T, TResult>(
        this ValueTask<Result<T>> source, Func<T, ValueTask<Result<TResult>>> bind)
    {
        ArgumentNullException.ThrowIfNull(bind);
        return AwaitBind(source, bind, static (bind, value, _) => bind(value), default);
    }

    /// <inheritdoc cref="Result{T}.BindAsync{TResult}(Func{T, CancellationToken, ValueTask{Result{TResult}}}, CancellationToken)"/>
    public static ValueTask<Result<TResult>> BindAsync<T, TResult>(this ValueTask<Result<T>> source, Func<T, Task<Result<TResult>>> bind)
    {
        ArgumentNullException.ThrowIfNull(bind);
        return AwaitBind(source, bind, static (bind, value, _) => bind(value).KeepingFaults(), default);
    }

    /// <inheritdoc cref="Result{T}.Bind"/>
    [OverloadResolutionPriority(-1)]
    public static ValueTask<Result<TResult>> BindAsync<T, TResult>(this ValueTask<Result<T>> source, Func<T, Result<TResult>> bind)
    {
        ArgumentNullException.ThrowIfNull(bind);
        return AwaitBind(source, bind, static (bind, value, _) => ValueTask.FromResult(bind(value)), default);
    }

    /// <inheritdoc cref="Result{T}.TryMapAsync{TResult}(Func{T, CancellationToken, ValueTask{TResult}}, CancellationToken)"/>
    [OverloadResolutionPriority(1)]
    public static ValueTask<Result<TResult>> TryMapAsync<T, TResult>(
        this ValueTask<Result<T>> source, Func<T, CancellationToken, ValueTask<TResult>> map, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(map);
        return AwaitTryMap(source, map, static (map, value, token) => map(value, token), cancellationToken);
    }

    /// <inheritdoc cref="Result{T}.TryMapAsync{TResult}(Func{T, CancellationToken, ValueTask{TResult}}, CancellationToken)"/>
    public static ValueTask<Result<TResult>> TryMapAsync<T, TResult>(
        this ValueTask<Result<T>> source, Func<T, CancellationToken, Task<TResult>> map, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(map);
        return AwaitTryMap(source, map, static (map, value, token) => map(value, token).KeepingFaults(), cancellationToken);
    }

    /// <inheritdoc cref="Result{T}.TryMapAsync{TResult}(Func{T, CancellationToken, ValueTask{TResult}}, CancellationToken)"/>
    [OverloadResolutionPriority(1)]
    public static ValueTask<Result<TResult>> TryMapAsync<T, TResult>(this ValueTask<Result<T>> source, Func<T, ValueTask<TResult>> map)
    {
        ArgumentNullException.ThrowIfNull(map);
        return AwaitTryMap(source, map, static (map, value, _) => map(value), default);
    }

    /// <inheritdoc cref="Result{T}.TryMapAsync{TResult}(Func{T, CancellationToken, ValueTask{TResult}}, CancellationToken)"/>
    public static ValueTask<Result<TResult>> TryMapAsync<T, TResult>(this ValueTask<Result<T>> source, Func<T, Task<TResult>> map)
    {
        ArgumentNullException.ThrowIfNull(map);
        return AwaitTryMap(source, map, static (map, value, _) => map(value).KeepingFaults(), default);
    }

    /// <inheritdoc cref="Result{T}.TryMapAsync{TResult}(Func{T, TResult})"/>
    [OverloadResolutionPriority(-1)]
    public static ValueTask<Result<TResult>> TryMapAsync<T, TResult>(this ValueTask<Result<T>> source, Func<T, TResult> map)
    {
        ArgumentNullException.ThrowIfNull(map);
        return AwaitTryMap(source, map, static (map, value, _) => ChainStep.Finished(map(value)), default);
    }

    /// <inheritdoc cref="Result{T}.TryMapAsync{TResult}(Func{T, TResult})"/>
    [OverloadResolutionPriority(-2)]
    public static ValueTask<Result<TResult>> TryMapAsync<T, TResult>(
        this ValueTask<Result<T>> source, Func<T, CancellationToken, TResult> map, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(map);
        return AwaitTryMap(source, map, static (map, value, token) => ChainStep.Finished(map(value, token)), cancellationToken);
    }

    private static async ValueTask<Result<TResult>> AwaitMap<T, TLambda, TResult>(
        ValueTask<Result<T>> source, TLambda lambda, Func<TLambda, T, CancellationToken, ValueTask<TResult>> call, CancellationToken token)
    {
        var result = await source.ConfigureAwait(false);
        return result.TryGetValue(out var value)
            ? Result.Success(await call(lambda, value, token).ConfigureAwait(false))
            : new(result.StoredError);
    }

    private static async ValueTask<Result<TResult>> AwaitBind<T, TLambda, TResult>(
        ValueTask<Result<T>> source, TLambda lambda, Func<TLambda, T, CancellationToken, ValueTask<Result<TResult>>> call,
        CancellationToken token)
    {
        var result = await source.ConfigureAwait(false);
        return result.TryGetValue(out var value) ? await call(lambda, value, token).ConfigureAwait(false) : new(result.StoredError);
    }

    private static async ValueTask<Result<TResult>> AwaitTryMap<T, TLambda, TResult>(
        ValueTask<Result<T>> source, TLambda lambda, Func<TLambda, T, CancellationToken, ValueTask<TResult>> call, CancellationToken token)
    {
        var result = await source.ConfigureAwait(false);
        return result.TryGetValue(out var value)
            ? await Result.CatchAsync((call, lambda, value), static (s, token) => s.call(s.lambda, s.value, token), token)
                .ConfigureAwait(false)
            : new(result.StoredError);
    }
}
