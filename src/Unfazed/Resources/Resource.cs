namespace Unfazed;

/// <summary>Releases anything exactly once, without letting a failed release hide the exception that mattered.</summary>
public static partial class Resource
{
    /// <summary>Makes any value fit a <c>using</c>. A null value is not released.</summary>
    public static Resource<T> Of<T>(T value, Action<T> release)
    {
        ArgumentNullException.ThrowIfNull(release);
        return new(value, release);
    }

    /// <summary>Runs <paramref name="action"/> once, at the end of a <c>using</c>.</summary>
    public static IDisposable Defer(Action action)
    {
        ArgumentNullException.ThrowIfNull(action);
        return Of(action, static action => action());
    }

    /// <summary>A <c>using</c> that keeps the body's exception, with a failure to dispose suppressed on it. Null is skipped.</summary>
    public static TResult Use<T, TResult>(T resource, Func<T, TResult> body)
        where T : IDisposable? => UseCore(resource, body, static (body, held) => body(held));

    /// <inheritdoc cref="Use{T, TResult}(T, Func{T, TResult})"/>
    public static void Use<T>(T resource, Action<T> body)
        where T : IDisposable? => UseCore(resource, body, static (body, held) =>
        {
            body(held);
            return true;
        });

    /// <summary>Runs <paramref name="body"/>, then every cleanup in the order given.</summary>
    /// <remarks>
    /// The first failure is thrown, with the others suppressed. A null body or cleanup is refused after the others have run.
    /// </remarks>
    public static void TryFinally(Action body, params ReadOnlySpan<Action> cleanups)
    {
        var unwinding = default(Unwinding);
        try
        {
            ArgumentNullException.ThrowIfNull(body);
            body();
            unwinding.BodyReturned(true);
        }
        catch (Exception e) when (unwinding.NoteBody(e))
        {
        }
        finally
        {
            RunCleanups(cleanups, unwinding);
        }
    }

    private static void RunCleanups(ReadOnlySpan<Action?> cleanups, Unwinding unwinding)
    {
        foreach (var cleanup in cleanups)
        {
            try
            {
                cleanup?.Invoke();
            }
            catch (Exception e)
            {
                unwinding.Add(e);
            }
        }

        if (cleanups.IndexOf((Action?)null) is >= 0 and var firstNull)
        {
            unwinding.Add(NullCleanup(firstNull, nameof(cleanups)));
        }

        unwinding.ThrowIfCleanupFailedFirst();
    }

    private static TResult UseCore<T, TBody, TResult>(T resource, TBody? body, Func<TBody, T, TResult> invoke)
        where T : IDisposable?
    {
        ScopeEntry.RefuseTask(resource);
        Exception? passing = null;
        try
        {
            return ExceptionFilter.Survived(invoke(body ?? throw new ArgumentNullException(nameof(body)), resource), out passing);
        }
        catch (Exception e) when (ExceptionFilter.Note(e, out passing))
        {
            throw;
        }
        finally
        {
            Cleanup.Dispose(resource, passing);
        }
    }

    private static ArgumentNullException NullCleanup(int index, string parameter) =>
        new(parameter, $"The cleanup at index {index} is null.");
}
