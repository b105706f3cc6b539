namespace Unfazed;

/// <summary>A stage after <c>InParallel</c>. Neighbours share their lanes, so that an item changes threads once for all of them.</summary>
internal sealed class ParallelPlan<TIn, TOut>(Plan<TIn> upstream, Stage<TIn, TOut> stage, int ownConcurrency) : Plan<TOut>
{
    public override Cursor<TOut> Open(PipelineRun run) => new ParallelCursor<TOut>(OpenLanes(run, ownConcurrency), ownConcurrency);

    public override Lanes<TOut> OpenLanes(PipelineRun run, int concurrency) =>
        concurrency == ownConcurrency ? upstream.OpenLanes(run, concurrency).Then(stage) : base.OpenLanes(run, concurrency);
}
