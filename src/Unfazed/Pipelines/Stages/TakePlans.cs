namespace Unfazed;

internal sealed class TakePlan<T>(Plan<T> upstream, int count) : StagePlan<T, T>(upstream)
{
    public override Feed Open(PipelineRun run, Sink<T> next)
    {
        var feed = Upstream.Open(run, new TakeLink(count, next));
        feed.LimitTo(count);
        return feed;
    }

    private sealed class TakeLink(int remaining, Sink<T> next) : Sink<T>
    {
        public override void Put(T value, Feed feed)
        {
            feed.LimitTo(--remaining);
            next.Put(value, feed);
        }
    }
}

/// <summary>The second half of <c>TakeWhile</c>, which gets each value beside the predicate's answer.</summary>
internal sealed class TakeWhilePlan<T>(Plan<(T Value, bool Passes)> upstream) : StagePlan<(T Value, bool Passes), T>(upstream)
{
    public override Feed Open(PipelineRun run, Sink<T> next) => Upstream.Open(run, new TakeWhileLink(next));

    private sealed class TakeWhileLink(Sink<T> next) : Sink<(T Value, bool Passes)>
    {
        public override void Put((T Value, bool Passes) tested, Feed feed)
        {
            if (tested.Passes)
            {
                next.Put(tested.Value, feed);
            }
            else
            {
                feed.Refuse();
            }
        }
    }
}
