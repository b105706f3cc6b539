namespace Unfazed;

internal sealed class TakePlan<T>(Plan<T> upstream, int count) : StagePlan<T, T>(upstream)
{
    public override Feed Open(PipelineRun run, Sink<T> next)
    {
        var feed = Upstream.Open(run, new TakeLink<T, SharedCode>(count, next));
        feed.LimitTo(count);
        return feed;
    }
}

internal sealed class TakeLink<T, TTag>(int remaining, Sink<T> next) : Link<T, T>(next)
    where TTag : struct, ITag
{
    public override void Put(T value, Feed feed)
    {
        feed.LimitTo(--remaining);
        Next.Put(value, feed);
    }

    public override Sink<T> Retag<TNew>(uint laterLinks) => new TakeLink<T, TNew>(remaining, Tags.Retag<T, TNew>(Next, laterLinks));
}

internal sealed class TakeWhilePlan<T>(Plan<T> upstream, Func<T, bool> predicate) : StagePlan<T, T>(upstream)
{
    public override Feed Open(PipelineRun run, Sink<T> next) => Upstream.Open(run, new TakeWhileLink(predicate, next));

    private sealed class TakeWhileLink(Func<T, bool> predicate, Sink<T> next) : Link<T, T>(next)
    {
        public override void Put(T value, Feed feed)
        {
            if (UserCode.Call(predicate, value))
            {
                Next.Put(value, feed);
            }
            else
            {
                feed.Refuse();
            }
        }
    }
}
