namespace Unfazed;

/// <summary>The head of one lane's stages. It is handed one item at a time.</summary>
internal sealed class LaneFeed<T>(PipelineRun run, Sink<T> next) : Feed<T>(run, upstream: null, next)
{
    private (Piece Piece, Option<T> Value) _input;

    public override bool IsInLane => true;

    public void Load(Piece piece, Option<T> value) => _input = (piece, value);

    protected override bool Move(CancellationToken wake)
    {
        var (piece, value) = _input;
        _input = default;
        Deliver(piece, value);
        return true;
    }
}

/// <summary>One item in flight, with its own copy of the parallel stages. Reused for item after item.</summary>
internal sealed class Lane<TIn, TOut>(Tap<TOut> stages)
{
    private readonly LaneFeed<TIn> _entrance = EntranceOf(stages.Feed);
    private volatile LaneState _state;
    private Option<TOut> _output;

    public LaneState State => _state;

    public Piece Piece { get; private set; }

    /// <summary>Whether its item is finished, with no value and no failure to deliver.</summary>
    public bool IsSpent => State == LaneState.Done && Piece.Fault is null && !_output.IsSome;

    public void Load(Piece piece, Option<TIn> value)
    {
        Piece = piece;
        _entrance.Load(piece, value);
        _state = LaneState.Loaded;
    }

    /// <summary>Throws nothing, and leaves the thread's <see cref="AsyncLocal{T}"/> values as they were.</summary>
    public void Work()
    {
        // An async method puts the context back when it returns, even where its flow is suppressed.
        _ = WorkInOwnContext();

        async Task WorkInOwnContext()
        {
            stages.Feed.Step();
            Piece = stages.Take(out _output);
        }
    }

    /// <summary>From here on the lane is the caller's again.</summary>
    public void Complete() => _state = LaneState.Done;

    public void Abandon() => _state = LaneState.Abandoned;

    public Piece Unload(out Option<TOut> value)
    {
        value = _output;
        _output = default;
        _state = LaneState.Empty;
        return Piece;
    }

    private static LaneFeed<TIn> EntranceOf(Feed feed) => feed.Upstream is null ? (LaneFeed<TIn>)feed : EntranceOf(feed.Upstream);
}

internal enum LaneState
{
    Empty,
    Loaded,
    Done,

    /// <summary>The run ended before it had started.</summary>
    Abandoned,
}
