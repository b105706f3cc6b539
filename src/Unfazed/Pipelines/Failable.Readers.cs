using System.Runtime.CompilerServices;

namespace Unfazed;

// Sources that are no sequence: cursors, paged queries and message clients.
public static partial class Failable
{
    /// <summary>Starts a pipeline over a cursor, such as a CSV or database reader. A row that cannot be read costs only itself.</summary>
    /// <param name="moveNext">Moves to the next row, or returns false. If it throws, the run ends.</param>
    /// <param name="read">Reads the current row, under the policy.</param>
    /// <param name="policy">What to do when <paramref name="read"/> or a later lambda fails.</param>
    /// <param name="item">
    /// Gives the row's <see cref="Failure.Item"/>, such as its raw text. Called once for each row, before <paramref name="read"/>.
    /// If it throws, the run ends. Without it, the item is the value, or null if <paramref name="read"/> failed.
    /// </param>
    /// <remarks>The three are called in turn, before the cursor moves on. The pipeline neither rewinds nor disposes the cursor.</remarks>
    public static Failable<T> Read<T>(Func<bool> moveNext, Func<T> read, ErrorPolicy policy, Func<object?>? item = null)
    {
        ArgumentNullException.ThrowIfNull(moveNext);
        return Failable<T>.Of(Cursor(_ => new(moveNext()), isAsync: false, read, policy, item), RunSettings.None);
    }

    /// <inheritdoc cref="Read"/>
    [OverloadResolutionPriority(2)]
    public static AsyncFailable<T> ReadAsync<T>(
        Func<CancellationToken, ValueTask<bool>> moveNext, Func<T> read, ErrorPolicy policy, Func<object?>? item = null)
    {
        ArgumentNullException.ThrowIfNull(moveNext);
        return AsyncFailable<T>.Of(Cursor(moveNext, isAsync: true, read, policy, item), RunSettings.None);
    }

    /// <inheritdoc cref="Read"/>
    [OverloadResolutionPriority(1)]
    public static AsyncFailable<T> ReadAsync<T>(
        Func<CancellationToken, Task<bool>> moveNext, Func<T> read, ErrorPolicy policy, Func<object?>? item = null)
    {
        ArgumentNullException.ThrowIfNull(moveNext);
        return ReadAsync(token => moveNext(token).KeepingFaults(), read, policy, item);
    }

    /// <inheritdoc cref="Read"/>
    public static AsyncFailable<T> ReadAsync<T>(Func<Task<bool>> moveNext, Func<T> read, ErrorPolicy policy, Func<object?>? item = null)
    {
        ArgumentNullException.ThrowIfNull(moveNext);
        return ReadAsync(_ => moveNext().KeepingFaults(), read, policy, item);
    }

    /// <summary>Starts a pipeline over a query that is read page by page, by key. Rows may leave the query while it runs.</summary>
    /// <param name="after">The key to start after, such as the one that a checkpoint has saved.</param>
    /// <param name="fetch">Gives the next items after a key, in order of the key. An empty page ends the source.</param>
    /// <param name="key">An item's key, which must be unique.</param>
    /// <param name="policy">What to do when a later lambda fails.</param>
    /// <param name="label">What may be shown of an item that fails, such as its ID.</param>
    /// <remarks>
    /// <c>WithRetry</c> and <c>PauseOnOutage</c> cover <paramref name="fetch"/>, and the policy does not. A page that ends on the key
    /// that it started after ends the run with an <see cref="InvalidOperationException"/>.
    /// </remarks>
    public static Failable<T> ReadPages<T, TKey>(
        TKey after, Func<TKey, IReadOnlyList<T>> fetch, Func<T, TKey> key, ErrorPolicy policy, Func<T, object?>? label = null)
    {
        ArgumentNullException.ThrowIfNull(fetch);
        return Failable<T>.Of(Pages(after, (last, _) => new(UserCode.Call(fetch, last)), isAsync: false, key, policy), Labelled(label));
    }

    /// <inheritdoc cref="ReadPages"/>
    [OverloadResolutionPriority(1)]
    public static AsyncFailable<T> ReadPagesAsync<T, TKey>(
        TKey after, Func<TKey, CancellationToken, Task<IReadOnlyList<T>>> fetch, Func<T, TKey> key, ErrorPolicy policy,
        Func<T, object?>? label = null) => AsyncPages(after, fetch, key, policy, label);

    /// <inheritdoc cref="ReadPages"/>
    public static AsyncFailable<T> ReadPagesAsync<T, TKey>(
        TKey after, Func<TKey, CancellationToken, Task<List<T>>> fetch, Func<T, TKey> key, ErrorPolicy policy,
        Func<T, object?>? label = null) => AsyncPages(after, fetch, key, policy, label);

    /// <inheritdoc cref="ReadPages"/>
    public static AsyncFailable<T> ReadPagesAsync<T, TKey>(
        TKey after, Func<TKey, CancellationToken, Task<T[]>> fetch, Func<T, TKey> key, ErrorPolicy policy,
        Func<T, object?>? label = null) => AsyncPages(after, fetch, key, policy, label);

    /// <summary>Starts an endless pipeline over one call that waits for a message, moves past it and parses it.</summary>
    /// <param name="receive">It may block: it has a thread of its own. A drain cancels its token.</param>
    /// <param name="policy">What to do when <paramref name="receive"/> or a later lambda fails.</param>
    /// <param name="label">What may be shown of a message that fails in a later lambda, such as its offset.</param>
    /// <remarks>
    /// A failure of <paramref name="receive"/> that the policy handles counts as an item, whose value is null. An outage is no item, and
    /// the call is made again. So let <c>PauseOnOutage</c> match only failures that have taken no message: a client may move past a
    /// message before its deserializer finds that a service is down.
    /// </remarks>
    public static AsyncFailable<T> Receive<T>(Func<CancellationToken, T> receive, ErrorPolicy policy, Func<T, object?>? label = null)
    {
        ArgumentNullException.ThrowIfNull(receive);
        return Messages<T>(token => new(UserCode.Call(receive, token)), blocks: true, policy, label);
    }

    /// <summary>Starts an endless pipeline over one async call that waits for a message, moves past it and parses it.</summary>
    /// <param name="receive">A drain cancels its token.</param>
    /// <param name="policy">What to do when <paramref name="receive"/> or a later lambda fails.</param>
    /// <param name="label">What may be shown of a message that fails in a later lambda, such as its offset.</param>
    /// <inheritdoc cref="Receive" path="/remarks"/>
    public static AsyncFailable<T> ReceiveAsync<T>(
        Func<CancellationToken, Task<T>> receive, ErrorPolicy policy, Func<T, object?>? label = null)
    {
        ArgumentNullException.ThrowIfNull(receive);
        return Messages(token => UserCode.Call(receive, token).KeepingFaults(), blocks: false, policy, label);
    }

    private static CursorPlan<T> Cursor<T>(
        Func<CancellationToken, ValueTask<bool>> moveNext, bool isAsync, Func<T> read, ErrorPolicy policy, Func<object?>? item)
    {
        ArgumentNullException.ThrowIfNull(read);
        ArgumentNullException.ThrowIfNull(policy);
        return new(moveNext, isAsync, read, item, policy);
    }

    private static PagePlan<T, TKey> Pages<T, TKey>(
        TKey after, Func<TKey, CancellationToken, ValueTask<IReadOnlyList<T>?>> fetch, bool isAsync, Func<T, TKey> key, ErrorPolicy policy)
    {
        ArgumentNullException.ThrowIfNull(key);
        ArgumentNullException.ThrowIfNull(policy);
        return new(after, fetch, isAsync, key, policy);
    }

    private static AsyncFailable<T> AsyncPages<T, TKey, TList>(
        TKey after, Func<TKey, CancellationToken, Task<TList>> fetch, Func<T, TKey> key, ErrorPolicy policy, Func<T, object?>? label)
        where TList : IReadOnlyList<T>
    {
        var awaited = Lambdas.AsValueTask(fetch);
        return AsyncFailable<T>.Of(
            Pages(after, async (last, token) => await awaited(last, token).ConfigureAwait(false), isAsync: true, key, policy),
            Labelled(label));
    }

    private static AsyncFailable<T> Messages<T>(
        Func<CancellationToken, ValueTask<T>> receive, bool blocks, ErrorPolicy policy, Func<T, object?>? label)
    {
        ArgumentNullException.ThrowIfNull(policy);

        // A call that failed has no message to label.
        var settings = Labelled<object?>(label is null ? null : item => item is T message ? label(message) : null);
        return AsyncFailable<T>.Of(new ReceivePlan<T>(receive, blocks, policy), settings with { OverlapsSource = true });
    }
}
