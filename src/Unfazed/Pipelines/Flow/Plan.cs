namespace Unfazed;

/// <summary>The immutable description of a source and its stages. Sync, parallel and async pipelines are made of the same plans.</summary>
internal abstract class Plan
{
    public abstract ErrorPolicy Policy { get; }

    /// <summary>Null for a source.</summary>
    public abstract Plan? Previous { get; }
}

/// <inheritdoc/>
internal abstract class Plan<T> : Plan
{
    /// <summary>The <c>Throttle</c>s at its end. A stage that makes calls takes them over, so that they count its repeats too.</summary>
    public virtual Rate[] Rates => [];

    /// <summary>What such a stage builds on.</summary>
    public virtual Plan<T> Unthrottled => this;

    /// <summary>
    /// Builds this plan's part of a run, and returns the feed that sends values to <paramref name="next"/>. Runs no user code.
    /// </summary>
    public abstract Feed Open(PipelineRun run, Sink<T> next);
}

internal abstract class SourcePlan<T>(ErrorPolicy policy) : Plan<T>
{
    public sealed override ErrorPolicy Policy => policy;

    public sealed override Plan? Previous => null;
}

internal abstract class StagePlan<TIn, TOut>(Plan<TIn> upstream) : Plan<TOut>
{
    public sealed override ErrorPolicy Policy => upstream.Policy;

    public sealed override Plan Previous => upstream;

    public Plan<TIn> Upstream => upstream;
}

/// <summary>A stage that is a feed of its own, and reads the stages before it through a tap.</summary>
internal sealed class FeedPlan<TIn, TOut>(Plan<TIn> upstream, Func<Tap<TIn>, Sink<TOut>, Feed> newFeed) : StagePlan<TIn, TOut>(upstream)
{
    public override Feed Open(PipelineRun run, Sink<TOut> next) => newFeed(new(Upstream, run), next);
}
