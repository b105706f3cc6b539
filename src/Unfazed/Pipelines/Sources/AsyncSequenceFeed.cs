namespace Unfazed;

internal sealed class AsyncSequencePlan<T>(IAsyncEnumerable<T> source, ErrorPolicy policy) : SourcePlan<T>(policy)
{
    public override Feed Open(PipelineRun run, Sink<T> next) => new AsyncSequenceFeed<T>(source, run, next);
}

internal sealed class AsyncSequenceFeed<T>(IAsyncEnumerable<T> source, PipelineRun run, Sink<T> next) : SourceFeed<T>(run, next)
{
    private IAsyncEnumerator<T>? _items;

    protected override bool IsAsync => true;

    protected override ValueTask<bool> MoveNextAsync() => (_items ??= source.GetAsyncEnumerator(Run.Tokens.ForSource)).MoveNextAsync();

    protected override bool PushCurrent()
    {
        T item;
        try
        {
            item = _items!.Current;
        }
        catch (Exception e)
        {
            return FailSource(StoredException.Caught(e));
        }

        return PushItem(item);
    }

    protected override ValueTask DisposeReaderAsync() => _items?.DisposeAsync() ?? default;
}
