namespace Unfazed;

/// <summary>The end of a chain that is read one step at a time, by the next feed or by a lazy sequence.</summary>
internal sealed class Tap<T> : Sink<T>
{
    private Option<T> _value;
    private ExecutionContext? _context;

    public Tap(Plan<T> plan, PipelineRun run) => Feed = plan.Open(run, this);

    public Feed Feed { get; }

    public PipelineRun Run => Feed.Run;

    public override void Put(T value, Feed feed)
    {
        _value = new(value);
        _context = feed.Run.CaptureItem();
    }

    /// <summary>What the last step came to. There is no value if it failed, or if a stage dropped it.</summary>
    public Piece Take(out Option<T> value)
    {
        (value, var context) = (_value, _context);
        (_value, _context) = (default, null);
        return Feed.TakePiece(context);
    }
}
