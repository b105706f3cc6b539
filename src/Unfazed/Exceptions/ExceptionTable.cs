using System.Runtime.CompilerServices;

namespace Unfazed;

/// <summary>A value for each exception, which does not keep the exception alive and so must not refer to it. Not thread-safe.</summary>
/// <remarks>
/// A <see cref="ConditionalWeakTable{TKey, TValue}"/> frees its handles only after a full collection, and every collection until
/// then scans them all. With an entry for each failure, that took longer than throwing them.
/// </remarks>
internal sealed class ExceptionTable<TValue>
{
    private const int FirstSweepAt = 256;

    private readonly Dictionary<Key, TValue> _values = [];
    private int _sweepAt = FirstSweepAt;

    /// <summary>The default value if there is none.</summary>
    public TValue? Find(Exception exception) => _values.GetValueOrDefault(new(exception, exception));

    public void Set(Exception exception, TValue value)
    {
        if (_values.Count >= _sweepAt)
        {
            Sweep();
        }

        _values[new(exception, new WeakReference(exception))] = value;
    }

    public void Remove(Exception exception) => _values.Remove(new(exception, exception));

    private void Sweep()
    {
        foreach (var key in _values.Keys)
        {
            if (key.Target is null)
            {
                _values.Remove(key);
            }
        }

        _sweepAt = Math.Max(FirstSweepAt, 2 * _values.Count);
    }

    /// <summary>A stored key refers to its exception weakly. One that only looks it up holds the exception itself.</summary>
    private readonly struct Key(Exception exception, object reference) : IEquatable<Key>
    {
        private readonly int _hash = RuntimeHelpers.GetHashCode(exception);
        private readonly object _reference = reference;

        public object? Target => _reference is WeakReference weak ? weak.Target : _reference;

        public bool Equals(Key other) => _reference == other._reference || (Target is { } alive && alive == other.Target);

        public override bool Equals(object? obj) => obj is Key other && Equals(other);

        public override int GetHashCode() => _hash;
    }
}
