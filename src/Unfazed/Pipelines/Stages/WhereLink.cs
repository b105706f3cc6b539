namespace Unfazed;

internal sealed class WherePlan<T>(Plan<T> upstream, Func<T, bool> predicate) : StagePlan<T, T>(upstream)
{
    public override Feed Open(PipelineRun run, Sink<T> next) => Upstream.Open(run, new WhereLink<T, SharedCode>(predicate, next));
}

internal sealed class WhereLink<T, TTag>(Func<T, bool> predicate, Sink<T> next) : Link<T, T>(next)
    where TTag : struct, ITag
{
    public override Delegate Lambda => predicate;

    public override void Put(T value, Feed feed)
    {
        if (TTag.MayInlineLambda ? predicate(value) : UserCode.Call(predicate, value))
        {
            Next.Put(value, feed);
        }
    }

    public override Sink<T> Retag<TNew>(uint laterLinks) => new WhereLink<T, TNew>(predicate, Tags.Retag<T, TNew>(Next, laterLinks));
}
