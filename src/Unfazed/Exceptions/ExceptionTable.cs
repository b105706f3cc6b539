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

    // Stored keys are WeakKeys. An exception itself serves to look one up.
    private readonly Dictionary<object, TValue> _values = new(new ByException());
    private int _sweepAt = FirstSweepAt;

    /// <summary>The default value if there is none.</summary>
    public TValue? Find(Exception exception) => _values.GetValueOrDefault(exception);

    public void Set(Exception exception, TValue value)
    {
        if (_values.Count >= _sweepAt)
        {
            Sweep();
        }

        _values[_values.ContainsKey(exception) ? exception : new WeakKey(exception)] = value;
    }

    public void Remove(Exception exception) => _values.Remove(exception);

    private void Sweep()
    {
        foreach (object key in _values.Keys)
        {
            if (ExceptionOf(key) is null)
            {
                _values.Remove(key);
            }
        }

        _sweepAt = Math.Max(FirstSweepAt, 2 * _values.Count);
    }

    private static object? ExceptionOf(object? key) => key is WeakKey weak ? weak.Reference.Target : key;

    private sealed class WeakKey(Exception exception)
    {
        public WeakReference Reference { get; } = new(exception);

        public int Hash { get; } = RuntimeHelpers.GetHashCode(exception);
    }

    private sealed class ByException : IEqualityComparer<object>
    {
        public int GetHashCode(object key) => key is WeakKey weak ? weak.Hash : RuntimeHelpers.GetHashCode(key);

        bool IEqualityComparer<object>.Equals(object? x, object? y) => x == y || (ExceptionOf(x) is { } alive && alive == ExceptionOf(y));
    }
}
