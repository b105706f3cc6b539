namespace Unfazed;

/// <summary>A value with its async release action, from <see cref="Resource.OfAsync{T}(T, Func{T, ValueTask})"/>. Thread-safe.</summary>
public sealed class AsyncResource<T> : IAsyncDisposable
{
    private readonly T _value;
    private Func<T, ValueTask>? _release;

    internal AsyncResource(T value, Func<T, ValueTask> release) => (_value, _release) = (value, release);

    /// <inheritdoc cref="Resource{T}.Value"/>
    public T Value
    {
        get
        {
            ObjectDisposedException.ThrowIf(Volatile.Read(ref _release) is null, this);
            return _value;
        }
    }

    /// <inheritdoc cref="Resource{T}.Dispose"/>
    public ValueTask DisposeAsync() =>
        Interlocked.Exchange(ref _release, null) is { } release && _value is not null ? Release.Start(_value, release) : default;
}
