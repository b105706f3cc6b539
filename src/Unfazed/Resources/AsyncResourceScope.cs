using System.Runtime.CompilerServices;

namespace Unfazed;

/// <summary>A <see cref="ResourceScope"/> whose cleanups may be async. Thread-safe.</summary>
/// <remarks>
/// Cleanups run one at a time on the caller's synchronization context. They get no token, since they must run after cancellation too.
/// A caller that awaits the closing sees the ambient state that they restore, such as an outer transaction, as after a <c>using</c>.
/// Adding to a closed scope releases what was added, then throws; a release that is only async is started but not awaited.
/// </remarks>
public sealed partial class AsyncResourceScope : IAsyncDisposable
{
    private ScopeStack _stack;

    // Set while the scope encloses a body.
    private ExecutionContext? _callersContext;

    /// <summary>What the cleanups did to ambient state, once they have all run.</summary>
    internal AmbientChange? AmbientChange { get; private set; }

    /// <summary>
    /// Disposes <paramref name="resource"/> when the scope closes, asynchronously if it can, and returns it. Null is skipped.
    /// </summary>
    /// <exception cref="ArgumentException">
    /// It is a task, or is neither <see cref="IAsyncDisposable"/> nor <see cref="IDisposable"/>.
    /// </exception>
    public T Add<T>(T resource) => resource is null ? resource : Hold(resource, ScopeEntry.DisposeEither(resource));

    /// <inheritdoc cref="ResourceScope.Add{T}(T, Action{T})"/>
    public T Add<T>(T resource, Action<T> release)
    {
        ArgumentNullException.ThrowIfNull(release);
        return resource is null ? resource : Hold(resource, ScopeEntry.Release(resource, release));
    }

    /// <summary>
    /// Returns <paramref name="resource"/>, and awaits <paramref name="release"/> on it as the scope closes. Null is skipped.
    /// </summary>
    [OverloadResolutionPriority(1)]
    public T AddAsync<T>(T resource, Func<T, ValueTask> release)
    {
        ArgumentNullException.ThrowIfNull(release);
        return resource is null ? resource : Hold(resource, ScopeEntry.ReleaseAsync(resource, release));
    }

    /// <inheritdoc cref="AddAsync{T}(T, Func{T, ValueTask})"/>
    public T AddAsync<T>(T resource, Func<T, Task> release)
    {
        ArgumentNullException.ThrowIfNull(release);
        return AddAsync(resource, held => release(held).KeepingFaults());
    }

    /// <inheritdoc cref="ResourceScope.Defer"/>
    public void Defer(Action action) => Push(ScopeEntry.Call(action, Occasion.Always));

    /// <summary>Registers <paramref name="action"/>, to be awaited as the scope closes, whatever has happened.</summary>
    [OverloadResolutionPriority(1)]
    public void DeferAsync(Func<ValueTask> action) => Push(ScopeEntry.CallAsync(action, Occasion.Always));

    /// <inheritdoc cref="DeferAsync(Func{ValueTask})"/>
    public void DeferAsync(Func<Task> action) => Push(ScopeEntry.CallAsync(action, Occasion.Always));

    /// <inheritdoc cref="ResourceScope.OnSuccess"/>
    public void OnSuccess(Action action) => Push(ScopeEntry.Call(action, Occasion.Success));

    /// <summary>
    /// Registers <paramref name="action"/>, to be awaited as the scope closes, if the body succeeded and no cleanup so far has failed.
    /// </summary>
    [OverloadResolutionPriority(1)]
    public void OnSuccessAsync(Func<ValueTask> action) => Push(ScopeEntry.CallAsync(action, Occasion.Success));

    /// <inheritdoc cref="OnSuccessAsync(Func{ValueTask})"/>
    public void OnSuccessAsync(Func<Task> action) => Push(ScopeEntry.CallAsync(action, Occasion.Success));

    /// <inheritdoc cref="ResourceScope.OnFailure"/>
    public void OnFailure(Action action) => Push(ScopeEntry.Call(action, Occasion.Failure));

    /// <summary>
    /// Registers <paramref name="action"/>, to be awaited as the scope closes, if the body did not succeed or a cleanup so far has failed.
    /// </summary>
    [OverloadResolutionPriority(1)]
    public void OnFailureAsync(Func<ValueTask> action) => Push(ScopeEntry.CallAsync(action, Occasion.Failure));

    /// <inheritdoc cref="OnFailureAsync(Func{ValueTask})"/>
    public void OnFailureAsync(Func<Task> action) => Push(ScopeEntry.CallAsync(action, Occasion.Failure));

    /// <inheritdoc cref="ResourceScope.Complete"/>
    public void Complete() => _stack.Complete(this);

    /// <inheritdoc cref="ResourceScope.Transfer"/>
    public AsyncResourceScope Transfer()
    {
        var heir = new AsyncResourceScope();
        _stack.MoveTo(ref heir._stack, this);
        return heir;
    }

    /// <inheritdoc cref="ResourceScope.Dispose"/>
    public ValueTask DisposeAsync() =>
        _stack.TryClose() ? ScopeClosing.WithoutResult(this, RunCleanupsAsync(bodyReturned: false, default)) : default;

    internal void Push(ScopeEntry entry)
    {
        // A transaction that the body began is gone when the body returns, yet a cleanup registered inside it must run inside it.
        if (_callersContext is not null && ExecutionContext.Capture() is { } context && context != _callersContext)
        {
            entry = entry.BoundTo(context);
        }

        _stack.Push(entry, this);
    }

    private T Hold<T>(T resource, ScopeEntry entry)
    {
        Push(entry);
        return resource;
    }

    private async ValueTask<bool> RunCleanupsAsync(bool bodyReturned, Unwinding unwinding)
    {
        var before = ExecutionContext.Capture();
        while (_stack.TryPop(bodyReturned, unwinding, out var entry))
        {
            try
            {
                await entry.RunAsync().ConfigureAwait(true);
            }
            catch (Exception e)
            {
                unwinding.Add(e);
            }
        }

        AmbientChange = AmbientChange.Since(before);
        unwinding.ThrowIfCleanupFailedFirst();
        return true;
    }
}
