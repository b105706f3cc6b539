namespace Unfazed;

internal sealed class SourceCursor<T>(IEnumerable<T> source, Position<T> at) : Cursor<T>(at)
{
    private SequenceReader<T> _reader;
    private bool _isOpen;

    public override Pull Next(out T value)
    {
        at.IsUncovered = true;
        if (!_isOpen)
        {
            _reader = new(source);
            _isOpen = true;
        }

        bool found = _reader.TryRead(out value);
        at.IsUncovered = false;
        if (!found)
        {
            return Pull.End;
        }

        at.Index++;
        at.Current = value;
        return Pull.Value;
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
