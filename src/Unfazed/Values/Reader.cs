namespace Unfazed;

/// <summary>The loop of every eager operator: a <c>foreach</c> in which a failing <c>Dispose</c> cannot hide an earlier failure.</summary>
internal static class Reader
{
    /// <summary>Takes one item, and returns whether it wants another.</summary>
    public delegate bool Step<TState, in T>(ref TState state, T item);

    public static void Read<T, TState>(IEnumerable<T> source, ref TState state, Step<TState, T> step)
    {
        Exception? passing = null;
        var items = new SequenceReader<T>(source);
        try
        {
            while (items.TryRead(out var item) && step(ref state, item))
            {
            }

            ExceptionFilter.Survived(out passing);
        }
        catch (Exception e) when (ExceptionFilter.Note(e, out passing))
        {
            throw;
        }
        finally
        {
            Cleanup.Dispose(items, passing);
        }
    }

    public static IEnumerator<T> Open<T>(IEnumerable<T> source) =>
        source is ParallelQuery ? new QueryEnumerator<T>(source.GetEnumerator()) : source.GetEnumerator();
}
