namespace Unfazed.Benchmarks;

/// <summary>Raise an event to ten subscribers.</summary>
public class Events : Group
{
    private EventHandler<int>? _changed;
    private long _total;

    [Benchmark(Baseline = true)]
    public long GetInvocationList()
    {
        _total = 0;
        foreach (var handler in _changed!.GetInvocationList())
        {
            try
            {
                ((EventHandler<int>)handler)(this, 7);
            }
            catch (IOException)
            {
            }
        }

        return _total;
    }

    [Benchmark]
    public long Unfazed()
    {
        _total = 0;
        _ = OnError.Continue.Raise(_changed, this, 7);
        return _total;
    }

    protected override void Prepare()
    {
        EventHandler<int>[] kinds =
            [(_, x) => _total += x, (_, x) => _total ^= x, (_, x) => _total += 2 * x, (_, x) => _total -= x, (_, x) => _total |= (uint)x];
        _changed = (EventHandler<int>?)Delegate.Combine([.. kinds, .. kinds]);
    }
}
