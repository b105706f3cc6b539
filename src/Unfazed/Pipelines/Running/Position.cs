namespace Unfazed;

/// <summary>
/// The source item that a chain of cursors is working on. A cursor that reads ahead has its own, apart from its upstream's.
/// </summary>
internal abstract class Position(PipelineRun run)
{
    public PipelineRun Run => run;

    public long Index { get; set; } = -1;

    /// <summary>Boxed only when a failure asks for it.</summary>
    public abstract object? Item { get; }

    /// <summary>Set while the source or a collector runs: the policy does not cover their failures.</summary>
    public bool IsUncovered { get; set; }

    /// <summary>The most values that a later <c>Take</c> still wants, so that parallel work need not run past them.</summary>
    public int Demand { get; set; } = int.MaxValue;

    public Fault? Fault { get; set; }

    public abstract Position Fork();

    public abstract void CopyFrom(Position other);

    public Pull Fail(StoredException error)
    {
        Fault = run.Judge(new(Index, Item, error), covered: !IsUncovered);
        return Pull.Failed;
    }

    public Pull FailCaught(Exception exception) => Fail(StoredException.Caught(exception));

    /// <summary>For an exception that <see cref="PipelineRun.Match"/> has already judged.</summary>
    public Pull FailMatched(Exception exception, Reaction reaction)
    {
        Fault = new(new(Index, Item, StoredException.Caught(exception)), reaction) { BelongsToItem = true };
        return Pull.Failed;
    }

    /// <summary>For a failure met while closing, when nothing is pulled any more.</summary>
    public void Leave(Exception exception, bool covered) =>
        run.Leave(run.Judge(new(Index, Item, StoredException.Caught(exception)), covered));
}

internal sealed class Position<TSource>(PipelineRun run) : Position(run)
{
    public TSource? Current { get; set; }

    public override object? Item => Current;

    public override Position Fork() => new Position<TSource>(Run);

    public override void CopyFrom(Position other) =>
        (Index, Current, Fault) = (other.Index, ((Position<TSource>)other).Current, other.Fault);
}
