using System.Collections;

namespace Unfazed;

/// <summary>The loop of every eager operator: a <c>foreach</c> in which a failing <c>Dispose</c> cannot hide an earlier failure.</summary>
internal static class Reader
{
    /// <summary>Takes one item, and returns whether it wants another.</summary>
    public delegate bool Step<TState, in T>(ref TState state, T item);

    public static void Read<T, TState>(IEnumerable<T> source, ref TState state, Step<TState, T> step)
    {
        if (source is T[] array)
        {
            for (int i = 0; i < array.Length && step(ref state, array[i]); i++)
            {
            }
        }
        else if (source.GetType() == typeof(List<T>))
        {
            // The exact type, since a subclass may enumerate differently; its enumerator, since a span would miss a change to the list.
            for (var items = ((List<T>)source).GetEnumerator(); items.MoveNext() && step(ref state, items.Current);)
            {
            }
        }
        else
        {
            Enumerate(Open(source), ref state, step);
        }
    }

    /// <summary>The source's enumerator. For a PLINQ query, one that throws the first failure itself with the others suppressed.</summary>
    public static IEnumerator<T> Open<T>(IEnumerable<T> source) =>
        source is ParallelQuery ? new Unwrapping<T>(source.GetEnumerator()) : source.GetEnumerator();

    private static void Enumerate<T, TState>(IEnumerator<T> items, ref TState state, Step<TState, T> step)
    {
        Exception? passing = null;
        try
        {
            while (items.MoveNext() && step(ref state, items.Current))
            {
            }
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

    private sealed class Unwrapping<T>(IEnumerator<T> query) : IEnumerator<T>
    {
        public T Current => query.Current;

        object? IEnumerator.Current => Current;

        public bool MoveNext()
        {
            try
            {
                return query.MoveNext();
            }
            catch (AggregateException e) when (e.InnerException is not null)
            {
                throw First(e).Rethrow();
            }
        }

        // After an early exit, this is where PLINQ reports the workers that failed.
        public void Dispose()
        {
            try
            {
                query.Dispose();
            }
            catch (AggregateException e) when (e.InnerException is not null)
            {
                throw First(e).Rethrow();
            }
        }

        public void Reset() => query.Reset();

        private static Exception First(AggregateException failures)
        {
            SuppressedList.Attach(failures.InnerExceptions[0], failures.InnerExceptions);
            return failures.InnerExceptions[0];
        }
    }
}
