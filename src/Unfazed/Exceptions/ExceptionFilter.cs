namespace Unfazed;

/// <summary>
/// Helpers for <c>catch … when</c>, which runs before the stack unwinds and so leaves the throw site to debuggers and dumps.
/// </summary>
internal static class ExceptionFilter
{
    /// <summary>Always false: tells a <c>finally</c> block which exception is passing, without catching it.</summary>
    /// <remarks>
    /// Call <c>Survived</c> when the <c>try</c> block completes. A filter can see an exception that never arrives:
    /// a <c>finally</c> in the user's code may replace it with one that the user's code catches.
    /// </remarks>
    public static bool Note(Exception exception, out Exception? passing)
    {
        passing = exception;
        return false;
    }

    /// <summary>Withdraws what <see cref="Note"/> saw.</summary>
    public static void Survived(out Exception? passing) => passing = null;

    /// <summary>Withdraws what <see cref="Note"/> saw, and hands back the result of the <c>try</c> block.</summary>
    public static T Survived<T>(T result, out Exception? passing)
    {
        passing = null;
        return result;
    }

    /// <summary>Always false: suppresses <paramref name="other"/> on the exception that is passing, without catching it.</summary>
    public static bool Attach(Exception passing, Exception other)
    {
        passing.AddSuppressed(other);
        return false;
    }

    /// <summary>A user's predicate, or null if it threw. A C# filter would drop that exception; this attaches it to the failure.</summary>
    public static bool? Ask(Func<Exception, bool> predicate, Exception failure)
    {
        try
        {
            return predicate(failure);
        }
        catch (Exception broken)
        {
            failure.AddSuppressed(broken);
            return null;
        }
    }
}
