using System.Runtime.CompilerServices;

namespace Unfazed;

public static partial class Resource
{
    /// <summary>Makes any value fit an <c>await using</c>. A null value is not released.</summary>
    [OverloadResolutionPriority(1)]
    public static AsyncResource<T> OfAsync<T>(T value, Func<T, ValueTask> release)
    {
        ArgumentNullException.ThrowIfNull(release);
        return new(value, release);
    }

    /// <inheritdoc cref="OfAsync{T}(T, Func{T, ValueTask})"/>
    public static AsyncResource<T> OfAsync<T>(T value, Func<T, Task> release)
    {
        ArgumentNullException.ThrowIfNull(release);
        return new(value, held => release(held).KeepingFaults());
    }

    /// <summary>Awaits <paramref name="action"/> once, at the end of an <c>await using</c>.</summary>
    [OverloadResolutionPriority(1)]
    public static IAsyncDisposable DeferAsync(Func<ValueTask> action)
    {
        ArgumentNullException.ThrowIfNull(action);
        return OfAsync(action, static action => action());
    }

    /// <inheritdoc cref="DeferAsync(Func{ValueTask})"/>
    public static IAsyncDisposable DeferAsync(Func<Task> action)
    {
        ArgumentNullException.ThrowIfNull(action);
        return OfAsync(action, static action => action());
    }

    /// <summary>
    /// An <c>await using</c> that keeps the body's exception, with a failure to dispose suppressed on it. Null is skipped.
    /// </summary>
    /// <exception cref="ArgumentException">
    /// The resource is neither <see cref="IAsyncDisposable"/> nor <see cref="IDisposable"/>.
    /// </exception>
    [OverloadResolutionPriority(1)]
    public static ValueTask<TResult> UseAsync<T, TResult>(
        T resource, Func<T, CancellationToken, ValueTask<TResult>> body, CancellationToken cancellationToken = default) =>
        UseCoreAsync(resource, body, static (body, held, token) => body(held, token), cancellationToken);

    /// <inheritdoc cref="UseAsync{T, TResult}(T, Func{T, CancellationToken, ValueTask{TResult}}, CancellationToken)"/>
    public static ValueTask<TResult> UseAsync<T, TResult>(
        T resource, Func<T, CancellationToken, Task<TResult>> body, CancellationToken cancellationToken = default) =>
        UseCoreAsync(resource, body, static (body, held, token) => body(held, token).KeepingFaults(), cancellationToken);

    /// <inheritdoc cref="UseAsync{T, TResult}(T, Func{T, CancellationToken, ValueTask{TResult}}, CancellationToken)"/>
    [OverloadResolutionPriority(1)]
    public static ValueTask UseAsync<T>(
        T resource, Func<T, CancellationToken, ValueTask> body, CancellationToken cancellationToken = default) =>
        UseVoidAsync(resource, body, static (body, held, token) => body(held, token), cancellationToken);

    /// <inheritdoc cref="UseAsync{T, TResult}(T, Func{T, CancellationToken, ValueTask{TResult}}, CancellationToken)"/>
    public static ValueTask UseAsync<T>(T resource, Func<T, CancellationToken, Task> body, CancellationToken cancellationToken = default) =>
        UseVoidAsync(resource, body, static (body, held, token) => body(held, token).KeepingFaults(), cancellationToken);

    /// <summary>Awaits <paramref name="body"/>, then every cleanup in the order given, on the caller's synchronization context.</summary>
    /// <inheritdoc cref="TryFinally"/>
    [OverloadResolutionPriority(1)]
    public static ValueTask TryFinallyAsync(
        Func<CancellationToken, ValueTask> body, IEnumerable<Func<ValueTask>> cleanups, CancellationToken cancellationToken = default) =>
        FinallyCoreAsync(body, static (body, token) => body(token), cleanups, cancellationToken);

    /// <inheritdoc cref="TryFinallyAsync(Func{CancellationToken, ValueTask}, IEnumerable{Func{ValueTask}}, CancellationToken)"/>
    public static ValueTask TryFinallyAsync(
        Func<CancellationToken, Task> body, IEnumerable<Func<Task>> cleanups, CancellationToken cancellationToken = default) =>
        FinallyCoreAsync(body, static (body, token) => body(token).KeepingFaults(), cleanups, cancellationToken);

    /// <inheritdoc cref="TryFinallyAsync(Func{CancellationToken, ValueTask}, IEnumerable{Func{ValueTask}}, CancellationToken)"/>
    [OverloadResolutionPriority(1)]
    public static ValueTask TryFinallyAsync(Func<ValueTask> body, params IEnumerable<Func<ValueTask>> cleanups) =>
        FinallyCoreAsync(body, static (body, _) => body(), cleanups, default);

    /// <inheritdoc cref="TryFinallyAsync(Func{CancellationToken, ValueTask}, IEnumerable{Func{ValueTask}}, CancellationToken)"/>
    public static ValueTask TryFinallyAsync(Func<Task> body, params IEnumerable<Func<Task>> cleanups) =>
        FinallyCoreAsync(body, static (body, _) => body().KeepingFaults(), cleanups, default);

    private static ValueTask<TResult> UseCoreAsync<T, TBody, TResult>(
        T resource, TBody? body, Func<TBody, T, CancellationToken, ValueTask<TResult>> invoke, CancellationToken token)
    {
        var scope = new AsyncResourceScope();
        scope.Add(resource);
        var run = scope.EncloseAsync(
            (resource, body, invoke), static (s, _, token) => s.invoke(Required(s.body), s.resource, token), token);
        return body is null && run.IsCompleted ? new(run.Result) : run;
    }

    private static ValueTask UseVoidAsync<T, TBody>(
        T resource, TBody? body, Func<TBody, T, CancellationToken, ValueTask> invoke, CancellationToken token)
    {
        var scope = new AsyncResourceScope();
        scope.Add(resource);
        return RunIn(scope, body, (resource, invoke), static (body, s, token) => s.invoke(body, s.resource, token), token);
    }

    private static ValueTask FinallyCoreAsync<TBody>(
        TBody? body, Func<TBody, CancellationToken, ValueTask> invoke, IEnumerable<Delegate?> cleanups, CancellationToken token)
    {
        ArgumentNullException.ThrowIfNull(cleanups);
        var scope = new AsyncResourceScope();
        Delegate?[] all = [.. cleanups];
        if (Array.IndexOf(all, null) is >= 0 and var firstNull)
        {
            scope.Defer(() => throw NullCleanup(firstNull, nameof(cleanups)));
        }

        foreach (var cleanup in all.OfType<Delegate>().Reverse())
        {
            scope.Push(ScopeEntry.CallAsync(cleanup, Occasion.Always));
        }

        return RunIn(scope, body, invoke, static (body, invoke, token) => invoke(body, token), token);
    }

    private static ValueTask RunIn<TBody, TState>(
        AsyncResourceScope scope, TBody? body, TState state, Func<TBody, TState, CancellationToken, ValueTask> invoke,
        CancellationToken token)
    {
        var run = scope.EncloseVoidAsync(
            (body, state, invoke), static (s, _, token) => s.invoke(Required(s.body), s.state, token).WithResult(), token);
        if (body is null && run.IsCompleted)
        {
            run.GetAwaiter().GetResult();
        }

        return run;
    }

    // Checked inside the scope, so that a null body leaks nothing. It is still refused at the call, unless releasing has to wait.
    private static TBody Required<TBody>(TBody? body) => body ?? throw new ArgumentNullException(nameof(body));
}
