namespace Unfazed;

/// <summary>The end of a chain that is read one step at a time, by the next feed or by a lazy sequence.</summary>
internal sealed class Tap<T> : Sink<T>
{
    private Option<T> _value;

    public Tap(Plan<T> plan, PipelineRun run) => Feed = plan.Open(run, this);

    public Feed Feed { get; }

    public PipelineRun Run => Feed.Run;

    public override void Put(T value, Feed feed) => _value = new(value);

    /// <summary>What the last step came to. There is no value if it failed, or if a stage dropped it.</summary>
    public Piece Take(out Option<T> value)
    {
        value = _value;
        _value = default;
        return Feed.TakePiece();
    }
}
