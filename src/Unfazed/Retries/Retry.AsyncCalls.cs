using System.Runtime.CompilerServices;

namespace Unfazed;

// A lambda with no token has the lower priority, so that a method group which has both forms gets the token.
public sealed partial record Retry
{
    /// <summary>Awaits <paramref name="action"/> until it does not throw.</summary>
    [OverloadResolutionPriority(1)]
    public ValueTask RunAsync(Func<CancellationToken, ValueTask> action, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(action);
        return GetCoreAsync(action, static (action, token) => action(token).WithResult(), cancellationToken).WithoutResult();
    }

    /// <inheritdoc cref="RunAsync(Func{CancellationToken, ValueTask}, CancellationToken)"/>
    public ValueTask RunAsync(Func<CancellationToken, Task> action, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(action);
        return GetCoreAsync(action, static (action, token) => action(token).KeepingFaults().WithResult(), cancellationToken)
            .WithoutResult();
    }

    /// <inheritdoc cref="RunAsync(Func{CancellationToken, ValueTask}, CancellationToken)"/>
    [OverloadResolutionPriority(-1)]
    public ValueTask RunAsync(Func<ValueTask> action, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(action);
        return GetCoreAsync(action, static (action, _) => action().WithResult(), cancellationToken).WithoutResult();
    }

    /// <inheritdoc cref="RunAsync(Func{CancellationToken, ValueTask}, CancellationToken)"/>
    [OverloadResolutionPriority(-2)]
    public ValueTask RunAsync(Func<Task> action, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(action);
        return GetCoreAsync(action, static (action, _) => action().KeepingFaults().WithResult(), cancellationToken).WithoutResult();
    }

    /// <summary>Awaits <paramref name="action"/> until it returns a value.</summary>
    [OverloadResolutionPriority(1)]
    public ValueTask<T> GetAsync<T>(Func<CancellationToken, ValueTask<T>> action, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(action);
        return GetCoreAsync(action, static (action, token) => action(token), cancellationToken);
    }

    /// <inheritdoc cref="GetAsync{T}(Func{CancellationToken, ValueTask{T}}, CancellationToken)"/>
    public ValueTask<T> GetAsync<T>(Func<CancellationToken, Task<T>> action, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(action);
        return GetCoreAsync(action, static (action, token) => action(token).KeepingFaults(), cancellationToken);
    }

    /// <inheritdoc cref="GetAsync{T}(Func{CancellationToken, ValueTask{T}}, CancellationToken)"/>
    [OverloadResolutionPriority(-1)]
    public ValueTask<T> GetAsync<T>(Func<ValueTask<T>> action, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(action);
        return GetCoreAsync(action, static (action, _) => action(), cancellationToken);
    }

    /// <inheritdoc cref="GetAsync{T}(Func{CancellationToken, ValueTask{T}}, CancellationToken)"/>
    [OverloadResolutionPriority(-2)]
    public ValueTask<T> GetAsync<T>(Func<Task<T>> action, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(action);
        return GetCoreAsync(action, static (action, _) => action().KeepingFaults(), cancellationToken);
    }

    private static async ValueTask<T> ValueOf<T>(ValueTask<Option<T>> run) => (await run.ConfigureAwait(false)).ValueOrThrow();

    // The first attempt is made here, so that one which succeeds at once pays for no state machine.
    private ValueTask<T> GetCoreAsync<TState, T>(
        TState state, Func<TState, CancellationToken, ValueTask<T>> action, CancellationToken token)
    {
        long start = FirstStart();
        var first = AsyncAttempt.Start(this, state, action, token);
        return first.IsCompletedSuccessfully
            ? first
            : ValueOf(new RetryRun(this, token) { FirstStart = start }.RepeatAsync(first, state, action));
    }
}
