using System.Runtime.CompilerServices;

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

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool TryRead(out T item)
    {
        if (_array is { } array)
        {
            if (_next < array.Length)
            {
                item = array[_next++];
                return true;
            }
        }
        else if (_other is { } other)
        {
            if (other.MoveNext())
            {
                item = other.Current;
                return true;
            }
        }
        else if (_list.MoveNext())
        {
            item = _list.Current;
            return true;
        }

        item = default!;
        return false;
    }

    public readonly void Dispose() => _other?.Dispose();
}
