namespace Unfazed;

internal sealed class SourceCursor<T>(IEnumerable<T> source, Position<T> at) : Cursor<T>(at)
{
    private SequenceReader<T> _reader;
    private bool _isOpen;

    public override FusedLoop<T> Fuse() => new FusedLoop<T, T, T>(this);

    public override Pull Next(out T value)
    {
        ref var reader = ref Open();
        at.IsUncovered = true;
        bool found = reader.TryRead(out value);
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
            at.IsUncovered = true;
            (_reader, _isOpen) = (new(source), true);
        }

        return ref _reader;
    }

    /// <summary>Takes over from a loop that has been reading on a copy of the reader.</summary>
    public void Resume(SequenceReader<T> reader, long index, T current) => (_reader, at.Index, at.Current) = (reader, index, current);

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
