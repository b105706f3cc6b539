using System.Runtime.CompilerServices;

namespace Unfazed;

public abstract partial class AsyncFailable<T>
{
    /// <summary>Maps each item with an async lambda. Values and failures keep their source order, unless the run is unordered.</summary>
    /// <param name="selector">Pass its token on: a run that ends early waits for the calls in flight.</param>
    /// <param name="maxConcurrency">The most calls in flight. Above 1, up to four times as many items may wait for their turn.</param>
    [OverloadResolutionPriority(1)]
    public AsyncFailable<TResult> SelectAsync<TResult>(Func<T, CancellationToken, ValueTask<TResult>> selector, int maxConcurrency = 1)
    {
        ArgumentNullException.ThrowIfNull(selector);
        return ThenAwait(() => new TaskInvocation<T, TResult, TResult>(selector, static (_, result) => new(result)), maxConcurrency);
    }

    /// <inheritdoc cref="SelectAsync{TResult}(Func{T, CancellationToken, ValueTask{TResult}}, int)"/>
    public AsyncFailable<TResult> SelectAsync<TResult>(Func<T, CancellationToken, Task<TResult>> selector, int maxConcurrency = 1) =>
        SelectAsync(Lambdas.AsValueTask(selector), maxConcurrency);

    /// <inheritdoc cref="SelectAsync{TResult}(Func{T, CancellationToken, ValueTask{TResult}}, int)"/>
    [OverloadResolutionPriority(-1)]
    public AsyncFailable<TResult> SelectAsync<TResult>(Func<T, ValueTask<TResult>> selector, int maxConcurrency = 1) =>
        SelectAsync(Lambdas.IgnoringToken(selector), maxConcurrency);

    /// <inheritdoc cref="SelectAsync{TResult}(Func{T, CancellationToken, ValueTask{TResult}}, int)"/>
    [OverloadResolutionPriority(-2)]
    public AsyncFailable<TResult> SelectAsync<TResult>(Func<T, Task<TResult>> selector, int maxConcurrency = 1) =>
        SelectAsync(Lambdas.IgnoringToken(selector), maxConcurrency);

    /// <summary>
    /// Keeps the items that pass an async test. Values and failures keep their source order, unless the run is unordered.
    /// </summary>
    /// <param name="predicate">Pass its token on: a run that ends early waits for the calls in flight.</param>
    /// <param name="maxConcurrency">The most calls in flight. Above 1, up to four times as many items may wait for their turn.</param>
    [OverloadResolutionPriority(1)]
    public AsyncFailable<T> WhereAsync(Func<T, CancellationToken, ValueTask<bool>> predicate, int maxConcurrency = 1)
    {
        ArgumentNullException.ThrowIfNull(predicate);
        return ThenAwait(
            () => new TaskInvocation<T, bool, T>(predicate, static (item, passes) => passes ? new(item) : default), maxConcurrency);
    }

    /// <inheritdoc cref="WhereAsync(Func{T, CancellationToken, ValueTask{bool}}, int)"/>
    public AsyncFailable<T> WhereAsync(Func<T, CancellationToken, Task<bool>> predicate, int maxConcurrency = 1) =>
        WhereAsync(Lambdas.AsValueTask(predicate), maxConcurrency);

    /// <inheritdoc cref="WhereAsync(Func{T, CancellationToken, ValueTask{bool}}, int)"/>
    [OverloadResolutionPriority(-1)]
    public AsyncFailable<T> WhereAsync(Func<T, ValueTask<bool>> predicate, int maxConcurrency = 1) =>
        WhereAsync(Lambdas.IgnoringToken(predicate), maxConcurrency);

    /// <inheritdoc cref="WhereAsync(Func{T, CancellationToken, ValueTask{bool}}, int)"/>
    [OverloadResolutionPriority(-2)]
    public AsyncFailable<T> WhereAsync(Func<T, Task<bool>> predicate, int maxConcurrency = 1) =>
        WhereAsync(Lambdas.IgnoringToken(predicate), maxConcurrency);

    /// <summary>Maps each item to an async sequence, such as the pages of a query, and streams its elements.</summary>
    /// <remarks>The policy covers reading and disposing the sequence. A timeout applies to each wait for an element.</remarks>
    public AsyncFailable<TResult> SelectManyAsync<TResult>(Func<T, CancellationToken, IAsyncEnumerable<TResult>> selector) =>
        Then(Stages.AwaitMany(_plan, selector));

    /// <summary>Runs the pipeline and awaits <paramref name="action"/>, under the policy, for each value.</summary>
    /// <param name="action">Pass its token on: a run that ends early waits for the calls in flight.</param>
    /// <param name="maxConcurrency">The most calls in flight. Above 1, up to four times as many failures may wait for their turn.</param>
    /// <param name="cancellationToken">Ends the run.</param>
    /// <returns>A report that keeps the first 1,000 failures and counts all.</returns>
    [OverloadResolutionPriority(1)]
    public ValueTask<Report> ForEachAsync(
        Func<T, CancellationToken, ValueTask> action, int maxConcurrency = 1, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(action);
        return ThenAwait(() => new ActionInvocation<T, T>(action), maxConcurrency).RunAsync(cancellationToken);
    }

    /// <inheritdoc cref="ForEachAsync(Func{T, CancellationToken, ValueTask}, int, CancellationToken)"/>
    public ValueTask<Report> ForEachAsync(
        Func<T, CancellationToken, Task> action, int maxConcurrency = 1, CancellationToken cancellationToken = default) =>
        ForEachAsync(Lambdas.AsValueTask(action), maxConcurrency, cancellationToken);

    /// <inheritdoc cref="ForEachAsync(Func{T, CancellationToken, ValueTask}, int, CancellationToken)"/>
    [OverloadResolutionPriority(-1)]
    public ValueTask<Report> ForEachAsync(
        Func<T, ValueTask> action, int maxConcurrency = 1, CancellationToken cancellationToken = default) =>
        ForEachAsync(Lambdas.IgnoringToken(action), maxConcurrency, cancellationToken);

    /// <inheritdoc cref="ForEachAsync(Func{T, CancellationToken, ValueTask}, int, CancellationToken)"/>
    [OverloadResolutionPriority(-2)]
    public ValueTask<Report> ForEachAsync(Func<T, Task> action, int maxConcurrency = 1, CancellationToken cancellationToken = default) =>
        ForEachAsync(Lambdas.IgnoringToken(action), maxConcurrency, cancellationToken);

    /// <inheritdoc cref="ForEachAsync(Func{T, CancellationToken, ValueTask}, int, CancellationToken)"/>
    [OverloadResolutionPriority(-1)]
    public ValueTask<Report> ForEachAsync(Func<T, ValueTask> action, CancellationToken cancellationToken) =>
        ForEachAsync(action, maxConcurrency: 1, cancellationToken);

    /// <inheritdoc cref="ForEachAsync(Func{T, CancellationToken, ValueTask}, int, CancellationToken)"/>
    [OverloadResolutionPriority(-2)]
    public ValueTask<Report> ForEachAsync(Func<T, Task> action, CancellationToken cancellationToken) =>
        ForEachAsync(action, maxConcurrency: 1, cancellationToken);

    /// <inheritdoc cref="Failable{T}.ForEach"/>
    [OverloadResolutionPriority(-3)] // An async lambda must not become async void.
    public ValueTask<Report> ForEachAsync(Action<T> action, CancellationToken cancellationToken = default) =>
        Then(Stages.ForEach(_plan, action)).RunAsync(cancellationToken);

    private AsyncFailable<TOut> ThenAwait<TOut>(Func<Invocation<T, TOut>> newInvocation, int maxConcurrency) =>
        AsyncFailable<TOut>.Of(Stages.Await(_plan, newInvocation, maxConcurrency), _settings.WithConcurrency(maxConcurrency));
}
