namespace Unfazed;

/// <summary>Reads any sequence; arrays and lists with no allocation and no interface call.</summary>
internal struct SequenceReader<T> : IDisposable
{
    private readonly T[]? _array;
    private readonly IEnumerator<T>? _other;
    private List<T>.Enumerator _list;
    private int _next;

    public SequenceReader(IEnumerable<T> source)
    {
        if (source is T[] array)
        {
            _array = array;
        }
        else if (source.GetType() == typeof(List<T>)) // A subclass may enumerate in its own way.
        {
            // Its enumerator and not a span, which would miss a change to the list.
            _list = ((List<T>)source).GetEnumerator();
        }
        else
        {
            _other = Reader.Open(source);
        }
    }

    public bool TryRead(out T item)
    {
        bool found = _array is not null ? _next < _array.Length : _other?.MoveNext() ?? _list.MoveNext();
        item = !found ? default! : _array is not null ? _array[_next++] : _other is not null ? _other.Current : _list.Current;
        return found;
    }

    public readonly void Dispose() => _other?.Dispose();
}
