namespace Unfazed;

/// <summary>The policy does not cover a collector: one that failed halfway through an item may hold a wrong result.</summary>
internal readonly struct CollectorSink<T, TResult>(Collector<T, TResult> collector) : ISink<T>
{
    private readonly Accumulator<T, TResult> _accumulator = collector.Start();

    public bool IsDone => _accumulator.IsDone;

    public bool Add(T value, Position at)
    {
        at.IsUncovered = true;
        bool wantsMore = _accumulator.Add(value);
        at.IsUncovered = false;
        return wantsMore;
    }

    public TResult Finish(Report report)
    {
        try
        {
            return _accumulator.Finish();
        }
        catch (Exception e) when (report.AttachTo(e))
        {
            throw;
        }
    }
}
