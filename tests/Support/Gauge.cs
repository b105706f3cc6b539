namespace Unfazed.Tests;

/// <summary>Counts how many calls are under way at once.</summary>
internal sealed class Gauge
{
    private readonly Lock _gate = new();

    public int Current { get; private set; }

    public int Peak { get; private set; }

    public T During<T>(Func<T> work)
    {
        using var call = Enter();
        return work();
    }

    public IDisposable Enter()
    {
        Add(1);
        return Resource.Defer(() => Add(-1));
    }

    private void Add(int change)
    {
        lock (_gate)
        {
            Peak = Math.Max(Peak, Current += change);
        }
    }
}
