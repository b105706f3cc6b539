using System.Diagnostics.Metrics;
using System.Runtime.CompilerServices;

namespace Unfazed;

/// <summary>How a run stands at the moment.</summary>
internal readonly record struct RunCounts(long Settled, long Pending, bool IsPaused);

/// <summary>One run's part of the observable instruments. The run is asked when a listener collects, and when it ends.</summary>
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
    private readonly Func<RunCounts> _count;
    private long _counted;

    public ItemTally(string? operation, Func<RunCounts> count)
    {
        _operation = operation ?? Unnamed;
        _count = count;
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

    /// <summary>The sum over the runs of each name. A name whose runs have all ended reads zero, lest its series stick.</summary>
    public static IEnumerable<Measurement<long>> ObserveRunning(Func<RunCounts, long> part)
    {
        var running = Running.Select(entry => (entry.Key._operation, Part: part(entry.Key._count()))).ToList();
        lock (Totals)
        {
            var sums = Totals.Keys.ToDictionary(operation => operation, _ => 0L);
            foreach (var (operation, count) in running)
            {
                string key = KeyOf(operation);
                sums[key] = sums.GetValueOrDefault(key) + count;
            }

            return [.. sums.Select(sum => Measure(sum.Key, sum.Value))];
        }
    }

    public void Close()
    {
        CatchUp();
        Running.Remove(this);
    }

    private static string KeyOf(string operation) =>
        Totals.Count < MaxOperations || Totals.ContainsKey(operation) ? operation : OtherOperations;

    private static Measurement<long> Measure(string operation, long items) =>
        operation is Unnamed ? new(items) : new(items, new KeyValuePair<string, object?>(Telemetry.OperationTag, operation));

    private void CatchUp()
    {
        // Read outside the lock, which the run's own locks must not nest in. A reading that another has overtaken adds nothing.
        long settled = _count().Settled;
        lock (Totals)
        {
            string key = KeyOf(_operation);
            long added = Math.Max(settled - _counted, 0);
            Totals[key] = Totals.GetValueOrDefault(key) + added;
            _counted += added;
        }
    }
}
