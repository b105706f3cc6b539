namespace Unfazed;

/// <summary>A value with its release action, from <see cref="Resource.Of"/>. Thread-safe.</summary>
public sealed class Resource<T> : IDisposable
{
    private readonly T _value;
    private Action<T>? _release;

    internal Resource(T value, Action<T> release) => (_value, _release) = (value, release);

    /// <summary>The value.</summary>
    /// <exception cref="ObjectDisposedException">Its release has begun.</exception>
    public T Value
    {
        get
        {
            ObjectDisposedException.ThrowIf(Volatile.Read(ref _release) is null, this);
            return _value;
        }
    }

    /// <summary>Releases the value. Only the first call does, even if the release throws; the others return at once.</summary>
    public void Dispose()
    {
        if (Interlocked.Exchange(ref _release, null) is { } release && _value is not null)
        {
            release(_value);
        }
    }
}
