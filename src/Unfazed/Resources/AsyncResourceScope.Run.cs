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
            .EncloseAsync(body, static (body, scope, token) => body(scope, token).WithResult(), cancellationToken)
            .WithoutResult();
    }

    /// <inheritdoc cref="RunAsync(Func{AsyncResourceScope, CancellationToken, ValueTask}, CancellationToken)"/>
    public static ValueTask RunAsync(Func<AsyncResourceScope, CancellationToken, Task> body, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(body);
        return new AsyncResourceScope()
            .EncloseAsync(body, static (body, scope, token) => body(scope, token).KeepingFaults().WithResult(), cancellationToken)
            .WithoutResult();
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

    internal async ValueTask<T> EncloseAsync<TState, T>(
        TState state, Func<TState, AsyncResourceScope, CancellationToken, ValueTask<T>> body, CancellationToken token)
    {
        var unwinding = default(Unwinding);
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
            await CloseAsync(!unwinding.HasFailed, unwinding).ConfigureAwait(false);
        }
    }
}
