namespace Unfazed;

/// <summary>Holds any number of resources and cleanups, and releases all of them once, in reverse order. Thread-safe.</summary>
/// <remarks>
/// The first failure is thrown, with the others suppressed. Adding to a closed scope releases what was added, then throws
/// <see cref="ObjectDisposedException"/>. Prefer <see cref="Run"/> to <c>using</c>, which does not show the scope the body's exception.
/// </remarks>
public sealed class ResourceScope : IDisposable
{
    private ScopeStack _stack;

    /// <summary>Runs <paramref name="body"/> in a new scope, then closes it. The body's exception wins over any cleanup's.</summary>
    public static void Run(Action<ResourceScope> body)
    {
        ArgumentNullException.ThrowIfNull(body);
        Enclose(body, static (body, scope) =>
        {
            body(scope);
            return true;
        });
    }

    /// <inheritdoc cref="Run"/>
    public static T Get<T>(Func<ResourceScope, T> body)
    {
        ArgumentNullException.ThrowIfNull(body);
        return Enclose(body, static (body, scope) => body(scope));
    }

    /// <summary>Disposes <paramref name="resource"/> when the scope closes, and returns it. Null is skipped.</summary>
    /// <exception cref="ArgumentException">It is a task, which should have been awaited.</exception>
    public T Add<T>(T resource)
        where T : IDisposable?
    {
        if (resource is not null)
        {
            _stack.Push(ScopeEntry.Dispose(resource), this);
        }

        return resource;
    }

    /// <summary>
    /// Passes <paramref name="resource"/> to <paramref name="release"/> when the scope closes, and returns it. Null is skipped.
    /// </summary>
    public T Add<T>(T resource, Action<T> release)
    {
        ArgumentNullException.ThrowIfNull(release);
        if (resource is not null)
        {
            _stack.Push(ScopeEntry.Release(resource, release), this);
        }

        return resource;
    }

    /// <summary>Runs <paramref name="action"/> when the scope closes, whatever has happened.</summary>
    public void Defer(Action action) => _stack.Push(ScopeEntry.Call(action, Occasion.Always), this);

    /// <summary>Runs <paramref name="action"/> in its turn if the body succeeded and no cleanup so far has failed.</summary>
    public void OnSuccess(Action action) => _stack.Push(ScopeEntry.Call(action, Occasion.Success), this);

    /// <summary>Runs <paramref name="action"/> in its turn if the body did not succeed or a cleanup so far has failed.</summary>
    public void OnFailure(Action action) => _stack.Push(ScopeEntry.Call(action, Occasion.Failure), this);

    /// <summary>Tells a scope in a <c>using</c> that the body succeeded. Call it last.</summary>
    /// <exception cref="ObjectDisposedException">The scope is closed.</exception>
    public void Complete() => _stack.Complete(this);

    /// <summary>Moves everything to a new scope, which the caller must dispose. This one stays open, and empty.</summary>
    /// <exception cref="ObjectDisposedException">The scope is closed.</exception>
    public ResourceScope Transfer()
    {
        var heir = new ResourceScope();
        _stack.MoveTo(ref heir._stack, this);
        return heir;
    }

    /// <summary>Closes the scope. Later calls do nothing.</summary>
    public void Dispose() => Close(bodyReturned: false, default);

    private static T Enclose<TState, T>(TState state, Func<TState, ResourceScope, T> body)
    {
        var scope = new ResourceScope();
        var unwinding = default(Unwinding);
        try
        {
            return unwinding.BodyReturned(body(state, scope));
        }
        catch (Exception e) when (unwinding.NoteBody(e))
        {
            throw;
        }
        finally
        {
            scope.Close(!unwinding.HasFailed, unwinding);
        }
    }

    private void Close(bool bodyReturned, Unwinding unwinding)
    {
        if (!_stack.TryClose())
        {
            return;
        }

        while (_stack.TryPop(bodyReturned, unwinding, out var entry))
        {
            try
            {
                entry.Run();
            }
            catch (Exception e)
            {
                unwinding.Add(e);
            }
        }

        unwinding.ThrowIfCleanupFailedFirst();
    }
}
