using System.Runtime.CompilerServices;

namespace Unfazed;

/// <summary>Reads any sequence; arrays and lists with no allocation and no interface call.</summary>
internal struct SequenceReader<T> : IDisposable
{
    private readonly T[]? _array;
    private readonly List<T>? _list;
    private readonly List<T>.Enumerator _listAsOpened;
    private readonly IEnumerator<T>? _other;
    private int _next;

    public SequenceReader(IEnumerable<T> source)
    {
        if (source is T[] array)
        {
            _array = array;
        }
        else if (source.GetType() == typeof(List<T>)) // A subclass may enumerate in its own way.
        {
            _list = (List<T>)source;
            _listAsOpened = _list.GetEnumerator();
        }
        else
        {
            _other = Reader.Open(source);
        }
    }

    public readonly bool IsArray => _array is not null;

    public readonly bool IsList => _list is not null;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool TryRead(out T item) => IsArray ? TryReadArray(out item) : IsList ? TryReadList(out item) : TryReadOther(out item);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool TryReadArray(out T item)
    {
        var (array, next) = (_array!, _next);
        if ((uint)next < (uint)array.Length)
        {
            (item, _next) = (array[next], next + 1);
            return true;
        }

        item = default!;
        return false;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool TryReadList(out T item)
    {
        // A copy of the enumerator throws if the list has changed. Moving the stored one would cost a write barrier per item.
        var (list, next, check) = (_list!, _next, _listAsOpened);
        check.MoveNext();
        if ((uint)next < (uint)list.Count)
        {
            (item, _next) = (list[next], next + 1);
            return true;
        }

        item = default!;
        return false;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly bool TryReadOther(out T item)
    {
        var items = _other!;
        if (items.MoveNext())
        {
            item = items.Current;
            return true;
        }

        item = default!;
        return false;
    }

    public readonly void Dispose() => _other?.Dispose();
}
