namespace Unfazed;

internal sealed class SourceCursor<T>(IEnumerable<T> source, Position<T> at) : Cursor<T>(at)
{
    private SequenceReader<T> _reader;
    private bool _isOpen;

    public override FusedLoop<T> Fuse() => new FusedLoop<T, T, T>(this);

    public override Pull Next(out T value)
    {
        at.IsUncovered = true;
        bool found = Open().TryRead(out value);
        at.IsUncovered = false;
        if (!found)
        {
            return Pull.End;
        }

        (at.Index, at.Current) = (at.Index + 1, value);
        return Pull.Value;
    }

    public ref SequenceReader<T> Open()
    {
        if (!_isOpen)
        {
            (_reader, _isOpen) = (new(source), true);
        }

        return ref _reader;
    }

    /// <summary>For a fused loop, which stores an item only when it fails.</summary>
    public Pull FailMatched(T item, Exception exception, Reaction reaction)
    {
        at.Current = item;
        return at.FailMatched(exception, reaction);
    }

    public override void Close()
    {
        try
        {
            _reader.Dispose();
        }
        catch (Exception e)
        {
            at.Leave(e, covered: false);
        }
    }
}
