using System.Diagnostics.Metrics;
using System.Runtime.CompilerServices;

namespace Unfazed;

/// <summary>One run's part of <c>unfazed.items</c>. The run is asked for its count when a listener collects, and when it ends.</summary>
internal sealed class ItemTally
{
    // Totals last as long as the process, so names made from data must not be able to fill memory.
    private const int MaxOperations = 1000;
    private const string OtherOperations = "_OTHER";
    private const string Unnamed = "";

    private static readonly Dictionary<string, long> Totals = [];

    // Weak, so that a run whose enumerator is never disposed can be collected.
    private static readonly ConditionalWeakTable<ItemTally, object?> Running = [];

    private readonly string _operation;
    private readonly Func<long> _itemsSettled;
    private long _counted;

    public ItemTally(string? operation, Func<long> itemsSettled)
    {
        _operation = operation ?? Unnamed;
        _itemsSettled = itemsSettled;
        Running.Add(this, null);
    }

    public static IEnumerable<Measurement<long>> Observe()
    {
        foreach (var (tally, _) in Running)
        {
            tally.CatchUp();
        }

        lock (Totals)
        {
            return [.. Totals.Select(total => Measure(total.Key, total.Value))];
        }
    }

    public void Close()
    {
        CatchUp();
        Running.Remove(this);
    }

    private static Measurement<long> Measure(string operation, long items) =>
        operation is Unnamed ? new(items) : new(items, new KeyValuePair<string, object?>(Telemetry.OperationTag, operation));

    private void CatchUp()
    {
        // Read outside the lock, which the run's own locks must not nest in. A reading that another has overtaken adds nothing.
        long settled = _itemsSettled();
        lock (Totals)
        {
            string key = Totals.Count < MaxOperations || Totals.ContainsKey(_operation) ? _operation : OtherOperations;
            long added = Math.Max(settled - _counted, 0);
            Totals[key] = Totals.GetValueOrDefault(key) + added;
            _counted += added;
        }
    }
}
