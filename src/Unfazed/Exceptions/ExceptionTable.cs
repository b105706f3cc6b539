using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Unfazed;

/// <summary>A value for each exception, which does not keep the exception alive and so must not refer to it. Not thread-safe.</summary>
/// <remarks>
/// A <see cref="ConditionalWeakTable{TKey, TValue}"/> frees its handles only after a full collection, and every collection until
/// then scans them all. With an entry for each failure, that took longer than throwing them. A <see cref="WeakReference"/> for
/// each would need finalizing.
/// </remarks>
internal sealed class ExceptionTable<TValue>
{
    private const int FirstSweepAt = 256;

    private readonly Dictionary<Key, (GCHandle Handle, TValue Value)> _entries = [];
    private int _sweepAt = FirstSweepAt;

    ~ExceptionTable()
    {
        foreach (var (handle, _) in _entries.Values)
        {
            handle.Free();
        }
    }

    /// <summary>The default value if there is none.</summary>
    public TValue? Find(Exception exception) => _entries.GetValueOrDefault(new(exception)).Value;

    public void Set(Exception exception, TValue value)
    {
        if (_entries.Count >= _sweepAt)
        {
            Sweep();
        }

        var handle = _entries.TryGetValue(new(exception), out var entry) ? entry.Handle : GCHandle.Alloc(exception, GCHandleType.Weak);
        _entries[new(exception, handle)] = (handle, value);
    }

    public void Remove(Exception exception) => Remove(new Key(exception));

    private void Remove(Key key)
    {
        if (_entries.Remove(key, out var entry))
        {
            entry.Handle.Free();
        }
    }

    private void Sweep()
    {
        foreach (var key in _entries.Keys)
        {
            if (key.Target is null)
            {
                Remove(key);
            }
        }

        _sweepAt = Math.Max(FirstSweepAt, 2 * _entries.Count);
    }

    /// <summary>A stored key has a weak handle. One that only looks an exception up holds the exception itself.</summary>
    private readonly struct Key(Exception exception, GCHandle handle = default) : IEquatable<Key>
    {
        private readonly int _hash = RuntimeHelpers.GetHashCode(exception);
        private readonly GCHandle _handle = handle;
        private readonly Exception? _sought = handle.IsAllocated ? null : exception;

        public object? Target => _sought ?? _handle.Target;

        public bool Equals(Key other) =>
            (_handle.IsAllocated && _handle == other._handle) || (Target is { } alive && alive == other.Target);

        public override bool Equals(object? obj) => obj is Key other && Equals(other);

        public override int GetHashCode() => _hash;
    }
}
