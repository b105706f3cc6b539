namespace Unfazed;

/// <summary>The failures that had not reached the terminal when the run began to end. Any thread may add one.</summary>
internal sealed class Leftovers
{
    // An entry with no fault is only attached to what ends the run. One with no exception has been taken.
    private readonly List<(Exception? Exception, Fault? Fault)> _entries = [];
    private int _next;

    /// <summary>It is settled at the end, unless an exception is on its way out by then.</summary>
    public void Add(Fault fault) => Add(fault.Exception, fault);

    /// <summary>For what is no failure of the run, or has been dealt with, but may help to explain an exception that ends it.</summary>
    public void AddAsContext(Exception exception) => Add(exception, fault: null);

    /// <summary>The next to settle, once nothing runs any more.</summary>
    /// <param name="cause">The failure that stopped the run, if one did.</param>
    /// <param name="isCutShort">No other failure may then take the place of what will be thrown.</param>
    public Fault? TakeNext(Fault? cause, bool isCutShort)
    {
        for (; _next < _entries.Count; _next++)
        {
            if (_entries[_next].Fault is { } fault && (fault == cause || !(fault.EndsRun && isCutShort)))
            {
                _entries[_next] = default;
                return fault;
            }
        }

        return null;
    }

    public void AttachTo(Exception ending) => SuppressedList.Attach(ending, _entries.Select(entry => entry.Exception).OfType<Exception>());

    private void Add(Exception exception, Fault? fault)
    {
        lock (_entries)
        {
            _entries.Add((exception, fault));
        }
    }
}
