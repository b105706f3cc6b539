namespace Unfazed;

/// <summary>What <c>ReadPages</c> was given.</summary>
internal sealed class PagePlan<T, TKey>(
    TKey after, Func<TKey, CancellationToken, ValueTask<IReadOnlyList<T>?>> fetch, bool isAsync, Func<T, TKey> key, ErrorPolicy policy)
    : SourcePlan<T>(policy)
{
    public override Feed Open(PipelineRun run, Sink<T> next) => new PageFeed<T, TKey>(after, fetch, isAsync, key, run, next);
}

/// <summary>Reads a query page by page, each after the last key of the one before, so that rows may leave the query meanwhile.</summary>
internal sealed class PageFeed<T, TKey>(
    TKey after,
    Func<TKey, CancellationToken, ValueTask<IReadOnlyList<T>?>> fetch,
    bool isAsync,
    Func<T, TKey> key,
    PipelineRun run,
    Sink<T> next) : SourceFeed<T>(run, next)
{
    private readonly CallRules? _rules = run.Settings.RepeatsCalls ? new(run, Caller.Fetch) : null;
    private readonly Deadline? _deadline = isAsync ? run.Settings.AttemptLimit?.NewDeadline(run, run.Tokens.ForSource) : null;
    private T[] _page = [];
    private int _position;

    // A fetch that may be repeated may have to wait, which must not block in an async run.
    protected override bool IsAsync => isAsync || (_rules is not null && Run.IsAsync);

    // The fetch and the checkpoint's save may share a connection.
    protected override bool MayBeOverlapped => Run.Settings.OverlapsSource && _position + 1 >= _page.Length;

    protected override ValueTask<bool> MoveNextAsync() => ++_position < _page.Length ? new(true) : TurnPageAsync();

    protected override bool PushCurrent() => PushItem(_page[_position]);

    protected override ValueTask DisposeReaderAsync()
    {
        _deadline?.Dispose();
        return default;
    }

    private async ValueTask<bool> TurnPageAsync()
    {
        (_page, _position) = ([], 0);
        var (page, fault) = _rules is null
            ? (await FetchAsync().ConfigureAwait(false), null)
            : await _rules.RepeatAsync(_ => FetchAsync()).ConfigureAwait(false);
        if (fault is not null)
        {
            return fault.Kind == FaultKind.Abandoned ? false : throw fault.Error.Throw();
        }

        _page = [.. page ?? throw new InvalidOperationException("The fetch of ReadPages returned null. An empty page ends the source.")];
        if (_page.Length == 0)
        {
            return false;
        }

        // Now, since a lambda may change the row.
        var last = UserCode.Call(key, _page[^1]);
        after = EqualityComparer<TKey>.Default.Equals(last, after)
            ? throw new InvalidOperationException(
                "A page of ReadPages ends on the key that it started after, so the same page would come for ever. "
                + "Fetch only keys greater than that one, in order of the key, and use a key that is unique.")
            : last;
        return true;
    }

    private ValueTask<IReadOnlyList<T>?> FetchAsync() => _deadline is null
        ? UserCode.Call(fetch, after, Run.Tokens.ForSource)
        : _deadline.WatchAsync(static (call, token) => UserCode.Call(call.fetch, call.after, token), (fetch, after), _deadline.NextToken());
}
