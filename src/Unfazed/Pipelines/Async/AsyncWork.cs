namespace Unfazed;

/// <summary>
/// One of the three kinds of async lambda. A cursor awaits all three members, of which two are complete from the start:
/// adapting one kind to another would cost a state machine per item.
/// </summary>
internal readonly struct AsyncWork<TIn, TOut>(
    Func<TIn, CancellationToken, ValueTask<TOut>> selector,
    Func<TIn, CancellationToken, ValueTask>? action = null,
    Func<TIn, CancellationToken, ValueTask<bool>>? predicate = null)
{
    public ValueTask Effect(TIn item, CancellationToken token) => action is null ? default : action(item, token);

    public ValueTask<TOut> Value(TIn item, CancellationToken token) => selector(item, token);

    public ValueTask<bool> Test(TIn item, CancellationToken token) => predicate is null ? new(true) : predicate(item, token);
}

internal static class AsyncWork
{
    public static AsyncWork<TIn, TOut> Map<TIn, TOut>(Func<TIn, CancellationToken, ValueTask<TOut>> selector) => new(selector);

    public static AsyncWork<T, T> Act<T>(Func<T, CancellationToken, ValueTask> action) => new(static (item, _) => new(item), action);

    public static AsyncWork<T, T> Filter<T>(Func<T, CancellationToken, ValueTask<bool>> predicate) =>
        new(static (item, _) => new(item), predicate: predicate);
}
