namespace Unfazed;

/// <summary>A stage whose lambda runs as <see cref="Call"/>s, and so under timeouts, retries, pauses and rates.</summary>
internal sealed class CallPlan<TIn, TOut>(Plan<TIn> upstream, Func<CallSite, Call<TIn, TOut>> newCall)
    : StagePlan<TIn, TOut>(upstream.Unthrottled)
{
    private readonly Rate[] _rates = upstream.Rates;

    public int Concurrency { get; init; } = 1;

    public bool IsAwaited { get; init; }

    public bool IsOfChunks { get; init; }

    public bool IsTimed { get; init; } = true;

    public override Feed Open(PipelineRun run, Sink<TOut> next)
    {
        var input = new Tap<TIn>(Upstream, run);
        bool isRuled = run.Settings.RepeatsCalls || _rates.Length > 0 || (Concurrency > 1 && input.Feed.IsKeyed);
        var rules = !isRuled ? null : input.Feed.IsInLane ? run.RulesForLanes(this, _rates) : new(run, Caller.Stage, _rates);
        run.IsolatesItems |= isRuled;
        var site = new CallSite(run, rules, IsAwaited, next.IgnoresValues) { IsTimed = IsTimed };
        return Concurrency == 1
            ? new CallFeed<TIn, TOut>(input, site, newCall(site), next)
            : new ConcurrentFeed<TIn, TOut>(input, site, () => newCall(site), Concurrency, IsOfChunks, next);
    }
}

/// <summary>A rate, which the stage that follows takes over. If that makes no calls, values wait here.</summary>
internal sealed class ThrottlePlan<T>(Plan<T> upstream, Rate[] rates) : StagePlan<T, T>(upstream)
{
    public override Rate[] Rates => [.. Upstream.Rates, .. rates];

    public override Plan<T> Unthrottled => Upstream.Unthrottled;

    public override Feed Open(PipelineRun run, Sink<T> next)
    {
        var waiting = new CallPlan<T, T>(this, static site => new ValueCall<T, T>(site, new SyncInvocation<T, T>(PassOn)))
        {
            IsTimed = false,
        };
        return waiting.Open(run, next);
    }

    private static Outcome<T> PassOn(T value) => new(new(value));
}
