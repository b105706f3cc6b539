namespace Unfazed;

/// <summary>What <c>InParallel</c> has asked for. <c>default</c> is a sequential pipeline.</summary>
/// <param name="Threads">The most lambdas that one stage runs at once.</param>
/// <param name="AwaitsLambda">Whether no lambda has run in parallel yet, so that the next must be the one meant.</param>
internal readonly record struct Parallelism(int Threads, bool AwaitsLambda)
{
    public bool IsOn => Threads > 1;

    /// <summary>The concurrency of an async stage that is given none.</summary>
    public int Unused => AwaitsLambda ? Threads : 1;

    /// <summary>
    /// What a stage that keeps no state builds on. Neighbours share their lanes, so an item changes threads once for all.
    /// </summary>
    public Plan<T> Enter<T>(Plan<T> plan, RunSettings settings) => !IsOn ? plan
        : settings.IsKeyed ? throw new InvalidOperationException(
            "InParallel cannot keep the order of InOrderBy. Use an async stage with a maxConcurrency, which does, "
            + "or end the parallel stages with InParallel(1) before InOrderBy.")
        : plan is ParallelPlan<T> parallel && parallel.Threads == Threads ? parallel.Upstream
        : new LaneEntrance<T>(plan);

    /// <summary>Ends the lanes that <see cref="Enter"/> began.</summary>
    public Plan<T> Leave<T>(Plan<T> stages) => new ParallelPlan<T>(stages, Threads);
}

/// <summary>Runs its upstream, back to the nearest <see cref="LaneEntrance{T}"/>, once in each lane.</summary>
internal sealed class ParallelPlan<T>(Plan<T> stages, int threads) : StagePlan<T, T>(stages)
{
    public int Threads => threads;

    public override Feed Open(PipelineRun run, Sink<T> next)
    {
        Plan plan = Upstream;
        while (plan is not ILaneEntrance)
        {
            plan = plan.Previous!;
        }

        run.CatchesEverything = true;
        run.ReadsAhead = true;
        run.IsolatesItems = true;
        return ((ILaneEntrance)plan).OpenLanes(run, Upstream, threads, next);
    }
}

internal interface ILaneEntrance
{
    Feed OpenLanes<TOut>(PipelineRun run, Plan<TOut> stages, int threads, Sink<TOut> next);
}

/// <summary>Stands for the plan before <c>InParallel</c>, which is opened once and not in each lane.</summary>
internal sealed class LaneEntrance<T>(Plan<T> upstream) : StagePlan<T, T>(upstream), ILaneEntrance
{
    public override Rate[] Rates => Upstream.Rates;

    public override Plan<T> Unthrottled => Rates.Length == 0 ? this : new LaneEntrance<T>(Upstream.Unthrottled);

    public override Feed Open(PipelineRun run, Sink<T> next) => new LaneFeed<T>(run, next);

    public Feed OpenLanes<TOut>(PipelineRun run, Plan<TOut> stages, int threads, Sink<TOut> next) =>
        new ParallelFeed<T, TOut>(new(Upstream, run), stages, threads, next);
}
