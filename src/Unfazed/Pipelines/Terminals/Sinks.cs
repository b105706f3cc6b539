namespace Unfazed;

internal sealed class ListSink<T> : Sink<T>
{
    public List<T> Values { get; } = [];

    public override bool KeepsEveryValue => true;

    public override void Put(T value, Feed feed) => Values.Add(value);
}

internal sealed class CountSink<T> : Sink<T>
{
    private long _count;

    public int Count => checked((int)_count);

    public override void Put(T value, Feed feed) => _count++;
}

internal sealed class FirstSink<T> : Sink<T>
{
    public Option<T> First { get; private set; }

    public override void Put(T value, Feed feed)
    {
        First = new(value);
        feed.LimitTo(0);
    }
}

/// <summary>The end of a pipeline that is run for its effects.</summary>
internal sealed class DiscardSink<T> : Sink<T>
{
    public static DiscardSink<T> Instance { get; } = new();

    public override bool IgnoresValues => true;

    public override void Put(T value, Feed feed)
    {
    }
}

/// <summary>The policy does not cover a collector: one that failed halfway through an item may hold a wrong result.</summary>
internal sealed class CollectorSink<T, TResult>(Collector<T, TResult> collector) : Sink<T>
{
    private readonly Accumulator<T, TResult> _accumulator = collector.Start();

    /// <summary>A collector that is done from the start leaves the source unopened.</summary>
    public Plan<T> Reading(Plan<T> plan) => _accumulator.IsDone ? Stages.Take(plan, 0) : plan;

    public override void Put(T value, Feed feed)
    {
        feed.IsUncovered = true;
        bool wantsMore = _accumulator.Add(value);
        feed.IsUncovered = false;
        if (!wantsMore)
        {
            feed.LimitTo(0);
        }
    }

    public TResult Finish(PipelineRun run)
    {
        try
        {
            return _accumulator.Finish();
        }
        catch (Exception e) when (run.Report().AttachTo(e))
        {
            throw;
        }
    }
}
