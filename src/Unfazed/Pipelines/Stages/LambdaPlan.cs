namespace Unfazed;

/// <summary>
/// A stage with a sync lambda. It is a plain link unless the run needs more of it: its time, or a call that can wait and be repeated.
/// </summary>
/// <param name="upstream">The stages before it.</param>
/// <param name="isUsers">False if the lambda is the library's own, and so is no call.</param>
internal abstract class LambdaPlan<TIn, TOut>(Plan<TIn> upstream, bool isUsers)
    : StagePlan<TIn, TOut>(isUsers ? upstream.Unthrottled : upstream)
{
    private readonly Rate[] _rates = isUsers ? upstream.Rates : [];
    private CallPlan<TIn, TOut>? _asCalls;

    // One object, since the lanes of a run find their shared rules by it.
    private CallPlan<TIn, TOut> AsCalls => LazyInitializer.EnsureInitialized(ref _asCalls, () => new(
        new ThrottlePlan<TIn>(Upstream, _rates), site => new ValueCall<TIn, TOut>(site, new SyncInvocation<TIn, TOut>(Apply))));

    public sealed override Feed Open(PipelineRun run, Sink<TOut> next) =>
        isUsers && (run.Settings.RepeatsCalls || _rates.Length > 0) ? AsCalls.Open(run, next)
        : Upstream.Open(run, isUsers && Telemetry.TimesCalls ? new TimedLink(this, next) : Link(next));

    protected abstract Sink<TIn> Link(Sink<TOut> next);

    /// <summary>What the link does, short of passing the value on.</summary>
    protected abstract Outcome<TOut> Apply(TIn value);

    private sealed class TimedLink(LambdaPlan<TIn, TOut> plan, Sink<TOut> next) : Sink<TIn>
    {
        public override void Put(TIn value, Feed feed)
        {
            Outcome<TOut> outcome;
            using (new CallTimer(feed.Run.Settings))
            {
                outcome = plan.Apply(value);
            }

            if (outcome.Value.TryGetValue(out var result))
            {
                next.Put(result, feed);
            }
            else if (outcome.Error.Exception is not null)
            {
                feed.Fail(outcome.Error);
            }
        }
    }
}
