namespace Unfazed;

/// <summary>A user's call for a chunk, in one shape: it gives a result for each value, or nothing if it is an action.</summary>
internal sealed record ChunkLambda<T, TOut>(Func<Invocation<IReadOnlyList<T>, Result<TOut>[]?>> NewInvocation, bool IsAwaited);

/// <summary>Fits each kind of call to that shape.</summary>
internal static class ChunkLambda
{
    public static ChunkLambda<T, T> ForEach<T>(Action<IReadOnlyList<T>> action)
    {
        ArgumentNullException.ThrowIfNull(action);
        return Sync<T, T>(chunk =>
        {
            UserCode.Call(action, chunk);
            return default;
        });
    }

    public static ChunkLambda<T, T> ForEachAsync<T>(Func<IReadOnlyList<T>, CancellationToken, ValueTask> action)
    {
        ArgumentNullException.ThrowIfNull(action);
        return new(() => new ActionInvocation<IReadOnlyList<T>, Result<T>[]?>(action), IsAwaited: true);
    }

    public static ChunkLambda<T, TOut> Of<T, TAnswer, TOut>(
        Func<IReadOnlyList<T>, IReadOnlyList<TAnswer>> call, Func<TAnswer, Result<TOut>> toResult)
    {
        ArgumentNullException.ThrowIfNull(call);
        return Sync<T, TOut>(chunk => new(Results(UserCode.Call(call, chunk), toResult)));
    }

    public static ChunkLambda<T, TOut> OfAsync<T, TList, TAnswer, TOut>(
        Func<IReadOnlyList<T>, CancellationToken, Task<TList>> call, Func<TAnswer, Result<TOut>> toResult)
        where TList : IReadOnlyList<TAnswer>
    {
        var awaited = Lambdas.AsValueTask(call);
        return new(
            () => new TaskInvocation<IReadOnlyList<T>, TList, Result<TOut>[]?>(awaited, (_, answers) => Results(answers, toResult)),
            IsAwaited: true);
    }

    public static Func<T, Result<T>> Success<T>() => static value => new(value);

    public static Func<Result<T>, Result<T>> Same<T>() => static result => result;

    private static ChunkLambda<T, TOut> Sync<T, TOut>(Func<IReadOnlyList<T>, Outcome<Result<TOut>[]?>> call) =>
        new(() => new SyncInvocation<IReadOnlyList<T>, Result<TOut>[]?>(call), IsAwaited: false);

    // A copy, made while the policy still covers the user's list.
    private static Option<Result<TOut>[]?> Results<TAnswer, TOut>(IReadOnlyList<TAnswer>? answers, Func<TAnswer, Result<TOut>> toResult) =>
        new(answers?.Select(toResult).ToArray());
}
