namespace Unfazed;

internal sealed class BindPlan<TIn, TOut>(Plan<TIn> upstream, Func<TIn, Result<TOut>> selector) : StagePlan<TIn, TOut>(upstream)
{
    public override Feed Open(PipelineRun run, Sink<TOut> next) => Upstream.Open(run, new BindLink<TIn, TOut, SharedCode>(selector, next));
}

internal sealed class BindLink<TIn, TOut, TTag>(Func<TIn, Result<TOut>> selector, Sink<TOut> next) : Link<TIn, TOut>(next)
    where TTag : struct, ITag
{
    public override Delegate Lambda => selector;

    public override void Put(TIn value, Feed feed)
    {
        var result = UserCode.Call(selector, value);
        if (result.TryGetValue(out var success))
        {
            Next.Put(success, feed);
        }
        else
        {
            Fail(result, feed);
        }
    }

    public override Sink<TIn> Retag<TNew>(uint laterLinks) =>
        new BindLink<TIn, TOut, TNew>(selector, Tags.Retag<TOut, TNew>(Next, laterLinks));

    // Takes a copy, so that the result of a success can stay in registers.
    private static void Fail(Result<TOut> result, Feed feed) => feed.Fail(result.StoredError);
}
