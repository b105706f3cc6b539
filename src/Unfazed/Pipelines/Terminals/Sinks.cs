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

internal sealed class ActionSink<T>(Action<T> action) : Sink<T>
{
    public override void Put(T value, Feed feed) => UserCode.Call(action, value);
}

internal abstract class FoldSink<T, TState> : Sink<T>
{
    public TState State { get; private set; } = default!;

    public static FoldSink<T, TState> Of(TState seed, Func<TState, T, TState> fold)
    {
        ArgumentNullException.ThrowIfNull(fold);
        return new Folder<SharedCode>(fold, original: null) { State = seed };
    }

    // A retagged copy keeps the state where the terminal will look for it.
    private sealed class Folder<TTag> : FoldSink<T, TState>
        where TTag : struct, ITag
    {
        private readonly Func<TState, T, TState> _fold;
        private readonly FoldSink<T, TState> _original;

        public Folder(Func<TState, T, TState> fold, FoldSink<T, TState>? original)
        {
            _fold = fold;
            _original = original ?? this;
        }

        public override Delegate Lambda => _fold;

        public override void Put(T value, Feed feed) =>
            _original.State = TTag.MayInlineLambda ? _fold(_original.State, value) : UserCode.Call(_fold, _original.State, value);

        public override Sink<T> Retag<TNew>(uint laterLinks) => new Folder<TNew>(_fold, _original);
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
