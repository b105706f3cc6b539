namespace Unfazed;

/// <summary>A reader that moves and parses in two calls, so that a row which does not parse costs only itself.</summary>
internal sealed class CursorPlan<T>(
    Func<CancellationToken, ValueTask<bool>> moveNext, bool isAsync, Func<T> read, Func<object?>? item, ErrorPolicy policy)
    : SourcePlan<T>(policy)
{
    public override Feed Open(PipelineRun run, Sink<T> next) => new CursorFeed(moveNext, isAsync, read, item, run, next);

    private sealed class CursorFeed(
        Func<CancellationToken, ValueTask<bool>> moveNext, bool isAsync, Func<T> read, Func<object?>? item, PipelineRun run, Sink<T> next)
        : SourceFeed<T>(run, next)
    {
        protected override bool IsAsync => isAsync;

        protected override ValueTask<bool> MoveNextAsync() => moveNext(Run.Tokens.ForSource);

        protected override bool PushCurrent()
        {
            object? standIn;
            try
            {
                standIn = item?.Invoke();
            }
            catch (Exception e)
            {
                return FailSource(StoredException.Caught(e));
            }

            var ticket = OpenTicket(default);
            ticket.StandIn = standIn;
            T value;
            try
            {
                value = UserCode.Call(read);
            }
            catch (Exception e) when (Catch(e) is { } fault)
            {
                Fail(fault.Caught());
                return true;
            }

            ticket.Value = item is null ? new(value) : default;
            Push(value);
            return true;
        }
    }
}
