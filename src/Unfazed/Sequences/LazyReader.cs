namespace Unfazed;

/// <summary>The loops of the lazy operators, in which a failing <c>Dispose</c> cannot hide a failure of a lambda or the source.</summary>
/// <remarks>An exception in the consumer's own loop body never passes through an iterator, so it cannot be protected here.</remarks>
internal static class LazyReader
{
    /// <summary>What an item turns into, or None to skip it. Each enumeration has its own copy of the state.</summary>
    public delegate Option<TResult> Pick<TState, in T, TResult>(ref TState state, T item);

    public static IEnumerable<TResult> Read<T, TState, TResult>(IEnumerable<T> source, TState state, Pick<TState, T, TResult> pick)
    {
        ArgumentNullException.ThrowIfNull(source);
        return Iterate(source, state, pick);
    }

    public static IEnumerable<T> Flatten<T>(IEnumerable<IEnumerable<T>> source)
    {
        Exception? passing = null;
        var outer = source.GetEnumerator();
        try
        {
            Pick<bool, IEnumerable<T>, IEnumerator<T>> open = static (ref _, items) => Option.Some(items.GetEnumerator());
            bool unused = false;
            while (Next(outer, ref unused, open, ref passing).TryGetValue(out var inner))
            {
                try
                {
                    while (Next(inner, ref unused, static (ref _, item) => Option.Some(item), ref passing).TryGetValue(out var item))
                    {
                        yield return item;
                    }
                }
                finally
                {
                    DisposeNoting(inner, ref passing);
                }
            }
        }
        finally
        {
            Cleanup.Dispose(outer, passing);
        }
    }

    private static IEnumerable<TResult> Iterate<T, TState, TResult>(IEnumerable<T> source, TState state, Pick<TState, T, TResult> pick)
    {
        Exception? passing = null;
        var items = Reader.Open(source);
        try
        {
            while (Next(items, ref state, pick, ref passing).TryGetValue(out var result))
            {
                yield return result;
            }
        }
        finally
        {
            Cleanup.Dispose(items, passing);
        }
    }

    // A method of its own, since an iterator cannot yield inside a try that has a catch.
    private static Option<TResult> Next<T, TState, TResult>(
        IEnumerator<T> items, ref TState state, Pick<TState, T, TResult> pick, ref Exception? passing)
    {
        try
        {
            Option<TResult> picked = default;
            while (!picked.IsSome && items.MoveNext())
            {
                picked = pick(ref state, items.Current);
            }

            return ExceptionFilter.Survived(picked, out passing);
        }
        catch (Exception e) when (ExceptionFilter.Note(e, out passing))
        {
            throw;
        }
    }

    private static void DisposeNoting(IDisposable inner, ref Exception? passing)
    {
        var before = passing;
        try
        {
            Cleanup.Dispose(inner, before);
            passing = before;
        }
        catch (Exception e) when (ExceptionFilter.Note(e, out passing))
        {
            throw;
        }
    }
}
