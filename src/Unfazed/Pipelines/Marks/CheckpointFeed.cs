namespace Unfazed;

/// <summary><c>WithCheckpoint</c>: shows the frontier each value and each failure that passes.</summary>
internal sealed class CheckpointFeed<T, TKey>(Tap<T> input, Func<T, TKey> key, Frontier<TKey> frontier, Sink<T> next)
    : MarkFeed<T>(input, next)
{
    protected override Ticket Mark(T value, Ticket ticket) => frontier.AddValue(UserCode.Call(key, value), ticket);

    protected override Ticket MarkFailure(Ticket ticket) => frontier.AddFailure(ticket);
}

/// <summary>Saves the frontier when it has moved.</summary>
internal sealed class CheckpointJob<TKey>(
    PipelineRun run, Frontier<TKey> frontier, Func<TKey, CancellationToken, ValueTask> save, TimeSpan every)
    : TimedJob(run.Settings.Clock, every)
{
    private readonly CallRules _rules = new(run, Caller.Handler);
    private long _saved;

    public override bool MayOverlapSource => true;

    protected override bool HasNews => frontier.Settled.Number > _saved;

    // With no token, since it must work after the caller has cancelled.
    public override ValueTask FinishAsync() => SaveAsync(CancellationToken.None);

    protected override ValueTask WorkAsync()
    {
        Restart();
        return SaveAsync(run.Tokens.ForHandlers);
    }

    private async ValueTask SaveAsync(CancellationToken token)
    {
        var (number, key) = frontier.Settled;
        if (number > _saved && await _rules.RepeatOrThrowAsync(() => save(key, token)).ConfigureAwait(false))
        {
            _saved = number;
        }
    }
}
