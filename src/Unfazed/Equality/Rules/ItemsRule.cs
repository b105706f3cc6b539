using System.Buffers;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Unfazed;

/// <summary>Compares and hashes spans of items, in order or as multisets, without allocating.</summary>
internal sealed class ItemsRule<T>
{
    private const int NoIndex = -1;
    private const int ItemsPerHashBlock = 1 << 20;

    private readonly bool _isOwn;
    private readonly bool _isBitwise;

    public ItemsRule(IContentRule<T> item)
    {
        ArgumentNullException.ThrowIfNull(item);
        Item = item;
        _isOwn = item is OwnRule<T>;

        // Equal floating-point numbers can differ in their bits: NaN payloads and signed zeros.
        _isBitwise = _isOwn && typeof(T).IsPrimitive && typeof(T) != typeof(float) && typeof(T) != typeof(double);
    }

    public IContentRule<T> Item { get; }

    public bool AreEqual(ReadOnlySpan<T> x, ReadOnlySpan<T> y, bool isOrdered)
    {
        if (x.Length != y.Length)
        {
            return false;
        }

        if (isOrdered && _isOwn)
        {
            return x.SequenceEqual(y, comparer: null);
        }

        int matched = 0;
        while (matched < x.Length && Item.AreEqual(x[matched], y[matched]))
        {
            matched++;
        }

        // One item that is left has been compared already; to do so again at each level of a tree would take exponential time.
        return matched == x.Length || (!isOrdered && matched < x.Length - 1 && AreEqualInAnyOrder(x[matched..], y[matched..]));
    }

    public int Hash(ReadOnlySpan<T> items, bool isOrdered)
    {
        var hash = new HashCode();
        hash.Add(items.Length);
        if (!isOrdered)
        {
            int sum = 0;
            foreach (T item in items)
            {
                sum = unchecked(sum + HashCode.Combine(Item.Hash(item)));
            }

            hash.Add(sum);
        }
        else if (_isBitwise)
        {
            AddBytes(ref hash, items);
        }
        else
        {
            foreach (T item in items)
            {
                hash.Add(Item.Hash(item));
            }
        }

        return hash.ToHashCode();
    }

    public void CompareItems(T[] x, T[] y, bool isOrdered, DifferenceFinder finder)
    {
        if (isOrdered)
        {
            finder.CompareInOrder(x, y, Item);
        }
        else
        {
            finder.CompareInAnyOrder(null, x, y, Item);
        }
    }

    // In blocks, since a span's bytes may number more than int.MaxValue.
    private static void AddBytes(ref HashCode hash, ReadOnlySpan<T> items)
    {
        while (!items.IsEmpty)
        {
            int count = Math.Min(items.Length, ItemsPerHashBlock);
            hash.AddBytes(MemoryMarshal.CreateReadOnlySpan(
                ref Unsafe.As<T, byte>(ref MemoryMarshal.GetReference(items)), count * Unsafe.SizeOf<T>()));
            items = items[count..];
        }
    }

    // Chains the indices of y by hash. Each item of x then unlinks one equal item, so duplicates count.
    private bool AreEqualInAnyOrder(ReadOnlySpan<T> x, ReadOnlySpan<T> y)
    {
        int[] table = ArrayPool<int>.Shared.Rent(checked(3 * y.Length));
        try
        {
            Span<int> first = table.AsSpan(0, y.Length);
            Span<int> next = table.AsSpan(y.Length, y.Length);
            Span<int> hashes = table.AsSpan(2 * y.Length, y.Length);
            first.Fill(NoIndex);
            for (int i = 0; i < y.Length; i++)
            {
                hashes[i] = Item.Hash(y[i]);
                ref int head = ref Bucket(first, hashes[i]);
                (next[i], head) = (head, i);
            }

            foreach (T item in x)
            {
                int hash = Item.Hash(item);
                ref int link = ref Bucket(first, hash);
                while (link != NoIndex && !(hashes[link] == hash && Item.AreEqual(item, y[link])))
                {
                    link = ref next[link];
                }

                if (link == NoIndex)
                {
                    return false;
                }

                link = next[link];
            }

            return true;
        }
        finally
        {
            ArrayPool<int>.Shared.Return(table);
        }
    }

    private static ref int Bucket(Span<int> buckets, int hash) => ref buckets[(HashCode.Combine(hash) & int.MaxValue) % buckets.Length];
}
