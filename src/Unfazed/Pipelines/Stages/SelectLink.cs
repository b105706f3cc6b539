namespace Unfazed;

internal sealed class SelectPlan<TIn, TOut>(Plan<TIn> upstream, Func<TIn, TOut> selector) : StagePlan<TIn, TOut>(upstream)
{
    public override Feed Open(PipelineRun run, Sink<TOut> next) =>
        Upstream.Open(run, new SelectLink<TIn, TOut, SharedCode>(selector, next));
}

internal sealed class SelectLink<TIn, TOut, TTag>(Func<TIn, TOut> selector, Sink<TOut> next) : Link<TIn, TOut>(next)
    where TTag : struct, ITag
{
    public override Delegate Lambda => selector;

    public override void Put(TIn value, Feed feed) =>
        Next.Put(TTag.MayInlineLambda ? selector(value) : UserCode.Call(selector, value), feed);

    public override Sink<TIn> Retag<TNew>(uint laterLinks) =>
        new SelectLink<TIn, TOut, TNew>(selector, Tags.Retag<TOut, TNew>(Next, laterLinks));
}
