namespace Unfazed;

/// <summary>Each stage's arguments and cursor, once for <see cref="Failable{T}"/> and <see cref="AsyncFailable{T}"/>.</summary>
internal static class Stages
{
    public static Stage<T, TResult> Select<T, TResult>(Func<T, TResult> selector)
    {
        ArgumentNullException.ThrowIfNull(selector);
        return upstream => new SelectCursor<T, TResult>(upstream, selector);
    }

    public static Stage<T, T> Where<T>(Func<T, bool> predicate)
    {
        ArgumentNullException.ThrowIfNull(predicate);
        return upstream => new WhereCursor<T>(upstream, predicate);
    }

    public static Stage<T, TResult> Bind<T, TResult>(Func<T, Result<TResult>> selector)
    {
        ArgumentNullException.ThrowIfNull(selector);
        return upstream => new BindCursor<T, TResult>(upstream, selector);
    }

    public static Stage<T, T> Peek<T>(Action<T> action)
    {
        ArgumentNullException.ThrowIfNull(action);
        return Where<T>(item =>
        {
            action(item);
            return true;
        });
    }

    public static Stage<T, TResult> OfType<T, TResult>() =>
        static upstream => new SelectCursor<T, TResult>(
            new WhereCursor<T>(upstream, static item => item is TResult), static item => (TResult)(object)item!);

    public static Stage<T?, T> Present<T>()
        where T : struct => static upstream => new SelectCursor<T?, T>(
            new WhereCursor<T?>(upstream, static item => item.HasValue), static item => item.GetValueOrDefault());

    public static Stage<T, T> Take<T>(int count)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(count);
        return upstream => new TakeCursor<T>(upstream, count);
    }

    public static Stage<IEnumerable<T>, T> Flatten<T>() => static upstream => new FlattenCursor<T>(upstream);

    public static Func<T, bool> Not<T>(Func<T, bool> predicate)
    {
        ArgumentNullException.ThrowIfNull(predicate);
        return item => !predicate(item);
    }
}
