using System.Collections;

namespace Unfazed;

/// <summary>Reads a PLINQ query, and throws its first failure itself, with the others suppressed.</summary>
internal sealed class QueryEnumerator<T>(IEnumerator<T> query) : IEnumerator<T>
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
            throw StoredException.Caught(First(e)).Throw();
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
            throw StoredException.Caught(First(e)).Throw();
        }
    }

    public void Reset() => query.Reset();

    private static Exception First(AggregateException failures)
    {
        SuppressedList.Attach(failures.InnerExceptions[0], failures.InnerExceptions);
        return failures.InnerExceptions[0];
    }
}
