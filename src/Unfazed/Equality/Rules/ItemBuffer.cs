using System.Buffers;
using System.Collections;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Unfazed;

/// <summary>A collection's items as a span: its own storage where that is exposed, or else a pooled copy.</summary>
internal readonly ref struct ItemBuffer<T>
{
    private const int FirstCapacity = 16;

    // A collection can be open once for each side of a comparison. Any more is a cycle.
    private const int MaxCopiesWithoutCycle = 2;

    [ThreadStatic]
    private static List<object>? _copied;

    private readonly T[]? _rented;

    public ItemBuffer(IEnumerable collection, Func<IEnumerable, IEnumerable<T>> read)
    {
        switch (collection)
        {
            case T[] array:
                Span = array;
                break;
            case List<T> list:
                Span = CollectionsMarshal.AsSpan(list);
                break;
            case Array grid when grid.GetType().GetElementType() == typeof(T):
                Span = MemoryMarshal.CreateReadOnlySpan(ref Unsafe.As<byte, T>(ref MemoryMarshal.GetArrayDataReference(grid)), grid.Length);
                break;
            default:
                RefuseCycle(collection);
                _rented = Copy(read(collection), out int count);
                Span = new(_rented, 0, count);
                (_copied ??= []).Add(collection);
                break;
        }
    }

    public ReadOnlySpan<T> Span { get; }

    public void Dispose()
    {
        if (_rented is not null)
        {
            _copied!.RemoveAt(_copied.Count - 1);
            Return(_rented, Span.Length);
        }
    }

    // With a copy at each turn of a cycle, memory could run out before the stack does.
    private static void RefuseCycle(object collection)
    {
        int copies = 0;
        foreach (object open in CollectionsMarshal.AsSpan(_copied))
        {
            if (open == collection && ++copies == MaxCopiesWithoutCycle)
            {
                ValueMembers.ThrowCycle(collection.GetType().ToString());
            }
        }
    }

    // If the source throws, the array is left to the garbage collector, as the pool allows.
    // Count and CopyTo spare an enumerator, but a concurrent dictionary, or a wrapper around one, can change between the two.
    private static T[] Copy(IEnumerable<T> items, out int count)
    {
        T[] buffer;
        if (items is ICollection<T> counted && (items is IList<T> or ISet<T> || IsPlainDictionary(items.GetType())))
        {
            count = counted.Count;
            buffer = ArrayPool<T>.Shared.Rent(count);
            counted.CopyTo(buffer, 0);
            return buffer;
        }

        count = 0;
        buffer = ArrayPool<T>.Shared.Rent(FirstCapacity);
        foreach (T item in items)
        {
            if (count == buffer.Length)
            {
                T[] larger = ArrayPool<T>.Shared.Rent(checked(2 * count));
                Array.Copy(buffer, larger, count);
                Return(buffer, count);
                buffer = larger;
            }

            buffer[count++] = item;
        }

        return buffer;
    }

    private static bool IsPlainDictionary(Type? type) =>
        type is not null && (CollectionTypes.Definition(type) == typeof(Dictionary<,>) || IsPlainDictionary(type.BaseType));

    private static void Return(T[] buffer, int count)
    {
        Array.Clear(buffer, 0, count);
        ArrayPool<T>.Shared.Return(buffer);
    }
}
