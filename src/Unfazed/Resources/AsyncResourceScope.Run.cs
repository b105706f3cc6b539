using System.Runtime.CompilerServices;

namespace Unfazed;

public sealed partial class AsyncResourceScope
{
    /// <summary>Awaits <paramref name="body"/> in a new scope, then closes it. The body's exception wins over any cleanup's.</summary>
    /// <remarks>The token goes to the body alone.</remarks>
    [OverloadResolutionPriority(1)]
    public static ValueTask RunAsync(
        Func<AsyncResourceScope, CancellationToken, ValueTask> body, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(body);
        return new AsyncResourceScope()
            .EncloseVoidAsync(body, static (body, scope, token) => body(scope, token).WithResult(), cancellationToken);
    }

    /// <inheritdoc cref="RunAsync(Func{AsyncResourceScope, CancellationToken, ValueTask}, CancellationToken)"/>
    public static ValueTask RunAsync(Func<AsyncResourceScope, CancellationToken, Task> body, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(body);
        return new AsyncResourceScope()
            .EncloseVoidAsync(body, static (body, scope, token) => body(scope, token).KeepingFaults().WithResult(), cancellationToken);
    }

    /// <inheritdoc cref="RunAsync(Func{AsyncResourceScope, CancellationToken, ValueTask}, CancellationToken)"/>
    [OverloadResolutionPriority(1)]
    public static ValueTask<T> GetAsync<T>(
        Func<AsyncResourceScope, CancellationToken, ValueTask<T>> body, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(body);
        return new AsyncResourceScope()
            .EncloseAsync(body, static (body, scope, token) => body(scope, token), cancellationToken);
    }

    /// <inheritdoc cref="RunAsync(Func{AsyncResourceScope, CancellationToken, ValueTask}, CancellationToken)"/>
    public static ValueTask<T> GetAsync<T>(
        Func<AsyncResourceScope, CancellationToken, Task<T>> body, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(body);
        return new AsyncResourceScope()
            .EncloseAsync(body, static (body, scope, token) => body(scope, token).KeepingFaults(), cancellationToken);
    }

    internal ValueTask<T> EncloseAsync<TState, T>(
        TState state, Func<TState, AsyncResourceScope, CancellationToken, ValueTask<T>> body, CancellationToken token) =>
        ScopeClosing.WithResult(this, RunThenCloseAsync(state, body, token));

    internal ValueTask EncloseVoidAsync<TState>(
        TState state, Func<TState, AsyncResourceScope, CancellationToken, ValueTask<bool>> body, CancellationToken token) =>
        ScopeClosing.WithoutResult(this, RunThenCloseAsync(state, body, token));

    private async ValueTask<T> RunThenCloseAsync<TState, T>(
        TState state, Func<TState, AsyncResourceScope, CancellationToken, ValueTask<T>> body, CancellationToken token)
    {
        var unwinding = default(Unwinding);
        _callersContext = ExecutionContext.Capture();
        try
        {
            var result = await body(state, this, token).ConfigureAwait(true);
            return unwinding.BodyReturned(result);
        }
        catch (Exception e) when (unwinding.NoteBody(e))
        {
            throw;
        }
        finally
        {
            // The body's own ambient state ends with the body, also where that is not an async lambda.
            if (_callersContext is not null)
            {
                ExecutionContext.Restore(_callersContext);
            }

            if (_stack.TryClose())
            {
                await RunCleanupsAsync(!unwinding.HasFailed, unwinding).ConfigureAwait(false);
            }
        }
    }
}
