namespace Unfazed;

/// <summary>Puts a stage's cursor on top of its upstream's. Sync, parallel and async pipelines share the same stages.</summary>
internal delegate Cursor<TOut> Stage<TIn, TOut>(Cursor<TIn> upstream);

/// <summary>The immutable description of a source and its stages. Opening it runs no user code.</summary>
internal abstract class Plan<T>
{
    public abstract Cursor<T> Open(PipelineRun run);

    /// <summary>Opens the plan as the input of a parallel stage.</summary>
    public virtual Lanes<T> OpenLanes(PipelineRun run, int concurrency) => Lanes<T>.Over(Open(run));
}

internal sealed class SourcePlan<T>(IEnumerable<T> source) : Plan<T>
{
    public override Cursor<T> Open(PipelineRun run) => new SourceCursor<T>(source, new(run));
}

internal sealed class StagePlan<TIn, TOut>(Plan<TIn> upstream, Stage<TIn, TOut> stage) : Plan<TOut>
{
    public override Cursor<TOut> Open(PipelineRun run) => stage(upstream.Open(run));
}
