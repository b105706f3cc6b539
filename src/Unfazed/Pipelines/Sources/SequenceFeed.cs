namespace Unfazed;

internal sealed class SequencePlan<T>(IEnumerable<T> source, ErrorPolicy policy) : SourcePlan<T>(policy)
{
    public override Feed Open(PipelineRun run, Sink<T> next) => new SequenceFeed<T>(source, run, next);
}

internal sealed class SequenceFeed<T>(IEnumerable<T> source, PipelineRun run, Sink<T> next) : SourceFeed<T>(run, next)
{
    // Short enough that the JIT sees many calls of the loop, and so optimizes it within one long run.
    private const int SliceLength = 512;

    private SequenceReader<T> _reader;
    private T _current = default!;
    private bool _isOpen;

    protected override bool MayBeOverlapped => source is not (T[] or List<T>);

    public override bool StepMany()
    {
        // Only a ticket shows that an item is pending.
        if (IsSkipping || (Run.Watchers is not null && Telemetry.CountsPending))
        {
            return Step();
        }

        if (!WantsMore || !Run.MayRead())
        {
            return false;
        }

        try
        {
            EnsureOpen();
            int length = (int)Math.Min(SliceLength, Run.ItemsBeforeNextLook);
            return _reader.IsArray ? RunSlice<OverArray>(length)
                : _reader.IsList ? RunSlice<OverList>(length)
                : RunSlice<OverEnumerator>(length);
        }
        catch (Exception e) when (Run.Tokens.IsCausedByDrain(e) && !Run.Life.Expects(e))
        {
            return FailSource(StoredException.Caught(e));
        }
    }

    protected override bool MoveNext()
    {
        EnsureOpen();
        return _reader.TryRead(out _current);
    }

    protected override bool PushCurrent()
    {
        var item = _current;
        _current = default!;
        return PushItem(item);
    }

    protected override ValueTask DisposeReaderAsync()
    {
        _reader.Dispose();
        return default;
    }

    private void EnsureOpen()
    {
        if (!_isOpen)
        {
            _reader = new(source);
            _isOpen = true;
        }
    }

    // An item that goes straight through gets no ticket. The catch is here because each frame that an exception crosses adds to its cost.
    private bool RunSlice<TSource>(int length)
        where TSource : struct
    {
        var (next, run, ledger) = (Next, Run, Run.Ledger);
        bool canBeCalledBack = run.Timed is not null || run.Settings is not { Tokens: [], StopReadingTokens: [] };
        T item;
        while (typeof(TSource) == typeof(OverArray) ? _reader.TryReadArray(out item)
            : typeof(TSource) == typeof(OverList) ? _reader.TryReadList(out item)
            : _reader.TryReadOther(out item))
        {
            try
            {
                next.Put(item, this);
            }
            catch (Exception e) when (Run.Catch(e, !IsUncovered, Run.Ledger.NextIndex, item) is { } fault)
            {
                Fail(fault.Caught());
            }

            if (NeedsAttention)
            {
                OpenTicket(new(item));
                return true;
            }

            ledger.CountSucceeded();
            if (--length == 0 || (canBeCalledBack && run.WantsAttention))
            {
                return true;
            }
        }

        return NoteEnd();
    }
}

// Type arguments for which the JIT compiles a loop each, with the tests for the others left out.
file struct OverArray;

file struct OverList;

file struct OverEnumerator;
