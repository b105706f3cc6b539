namespace Unfazed;

internal sealed class SequencePlan<T>(IEnumerable<T> source, ErrorPolicy policy) : SourcePlan<T>(policy)
{
    public override Feed Open(PipelineRun run, Sink<T> next) => new SequenceFeed<T>(source, run, next);
}

internal sealed class SequenceFeed<T>(IEnumerable<T> source, PipelineRun run, Sink<T> next) : SourceFeed<T>(run, next), IHotLoop
{
    // Short enough that the JIT sees many calls of the loop, and so optimizes it within one long run.
    private const int SliceLength = 512;

    private SequenceReader<T> _reader;
    private Loop? _ownLoop;
    private long _counted;
    private bool _isOpen;

    public override bool StepMany()
    {
        if (Run.Settings is not { StopReadingTokens: [], Tokens: [] or [_] } || (!_isOpen && Run.Settings.FirstIndex > 0))
        {
            return Step();
        }

        if (!WantsMore)
        {
            return false;
        }

        bool isFirst = !_isOpen;
        EnsureOpen();
        int length = Run.IsWatched ? 1 : isFirst ? HotCode.FirstSliceLength : SliceLength;
        return _ownLoop is null ? RunSharedSlice(length) : _ownLoop.RunSlice(this, length);
    }

    public override void Close()
    {
        try
        {
            _reader.Dispose();
        }
        catch (Exception e)
        {
            Run.Leave(e, ticket: null);
        }
    }

    void IHotLoop.Retag<TTag>(uint links)
    {
        Next = Tags.Retag<T, TTag>(Next, links);
        _ownLoop = new Loop<TTag>();
    }

    protected override bool Move()
    {
        T item;
        try
        {
            do
            {
                if (!Run.MayRead())
                {
                    return false;
                }

                EnsureOpen();
                if (!_reader.TryRead(out item))
                {
                    return false;
                }
            }
            while (Skips());
        }
        catch (Exception e)
        {
            return FailSource(e);
        }

        return PushItem(item);
    }

    private void EnsureOpen()
    {
        if (!_isOpen)
        {
            _reader = new(source);
            _isOpen = true;
        }
    }

    private bool RunSharedSlice(int length)
    {
        long uncounted = Run.Ledger.ItemsRead - _counted;
        if (uncounted >= HotCode.ItemsWorthCounting)
        {
            _counted += uncounted;
            if (!HotCode.Warm(this, source.GetType(), Next, uncounted))
            {
                return (_ownLoop ??= new Loop<SharedCode>()).RunSlice(this, length);
            }
        }

        return RunSlice<SharedCode>(length);
    }

    private bool RunSlice<TTag>(int length)
        where TTag : struct, ITag => _reader.IsArray ? RunSlice<TTag, OverArray>(length)
        : _reader.IsList ? RunSlice<TTag, OverList>(length)
        : RunSlice<TTag, OverEnumerator>(length);

    // An item that goes straight through gets no ticket. The catch is here because each frame that an exception crosses adds to its cost.
    private bool RunSlice<TTag, TSource>(int length)
        where TTag : struct, ITag
        where TSource : struct
    {
        var (next, ledger, token) = (Next, Run.Ledger, Run.Tokens.ForHandlers);
        T item;
        while (typeof(TSource) == typeof(OverArray) ? _reader.TryReadArray(out item)
            : typeof(TSource) == typeof(OverList) ? _reader.TryReadList(out item)
            : _reader.TryReadOther<TTag>(out item))
        {
            try
            {
                next.Put(item, this);
            }
            catch (Exception e) when (Run.Catch(e, !IsUncovered, Run.Ledger.NextIndex, item) is { } fault)
            {
                Fail(fault.Caught());
                OpenTicket(item);
                return true;
            }

            if (NeedsAttention)
            {
                OpenTicket(item);
                return true;
            }

            ledger.CountSucceeded();
            if (--length == 0 || token.IsCancellationRequested)
            {
                return true;
            }
        }

        return false;
    }

    private abstract class Loop
    {
        public abstract bool RunSlice(SequenceFeed<T> feed, int length);
    }

    private sealed class Loop<TTag> : Loop
        where TTag : struct, ITag
    {
        public override bool RunSlice(SequenceFeed<T> feed, int length) => feed.RunSlice<TTag>(length);
    }
}

// Type arguments for which the JIT compiles a loop each, with the tests for the others left out.
file struct OverArray;

file struct OverList;

file struct OverEnumerator;
