namespace Unfazed;

/// <summary>The state of a lazy sequence over a pipeline. An item is settled only when the loop comes back for the next.</summary>
internal sealed class ResultStream<T>(Plan<T> plan, PipelineRun run)
{
    private readonly Tap<T> _tap = new(plan, run);
    private Ticket? _inLoopBody;

    public PipelineRun Run => run;

    public Feed Feed => _tap.Feed;

    public bool HasCurrent { get; private set; }

    public Result<T> Current { get; private set; }

    /// <summary>The ambient state of the current value.</summary>
    public ExecutionContext? Context { get; private set; }

    /// <summary>Makes the last step's value or failure current, and returns its piece for the run.</summary>
    public Piece TakePiece()
    {
        var piece = _tap.Take(out var maybe);
        HasCurrent = maybe.IsSome || piece.Fault is { Kind: not FaultKind.Abandoned };
        Context = piece.Context;
        if (maybe.TryGetValue(out var value))
        {
            Current = new(value);
        }
        else if (HasCurrent)
        {
            Current = new(piece.Fault!.Error.HandledBy(run.Policy));
        }

        _inLoopBody = HasCurrent ? piece.Ticket?.Hold() : null;
        return piece;
    }

    public void SettleLastValue()
    {
        _inLoopBody?.Release();
        _inLoopBody = null;
    }
}
