namespace Unfazed;

/// <summary>The failures that had not reached the terminal when the run began to end. Any thread may add one.</summary>
internal sealed class Leftovers(PipelineRun run)
{
    // An entry with no fault is only attached to what ends the run. One with no exception has been taken.
    private readonly List<(Exception? Exception, Fault? Fault)> _entries = [];
    private int _next;

    /// <summary>It is settled at the end, unless an exception is on its way out by then.</summary>
    public void Add(Fault fault)
    {
        if (fault.Kind is FaultKind.Abandoned or FaultKind.RequestedStop)
        {
            fault.Ticket?.Abandon();
            AddCarriedBy(fault);
        }
        else
        {
            Add(fault.Exception, fault);
        }
    }

    /// <summary>For an exception that was just caught while closing. The policy covers it if it belongs to an item.</summary>
    public void AddCaught(Exception exception, Ticket? ticket)
    {
        var fault = run.Judge(StoredException.Caught(exception), isCovered: ticket is not null);
        fault.Ticket = ticket?.Hold();
        Add(fault);
    }

    /// <summary>A cancellation that was asked for is no failure, but a retry or a scope may have attached real ones to it.</summary>
    public void AddCarriedBy(Fault cancellation)
    {
        foreach (var (attached, wasRetried) in CarriedBy(cancellation))
        {
            if (wasRetried)
            {
                AttachOnly(attached);
                continue;
            }

            var fault = run.Judge(StoredException.Given(attached), cancellation.IsCovered);

            // The cancelled work keeps its own hold, since the item is not finished.
            fault.Ticket = cancellation.Ticket?.Hold();
            Add(attached, fault);
        }
    }

    /// <summary>For what is no failure of the run, or has been dealt with, but may help to explain an exception that ends it.</summary>
    public void AttachOnly(Exception exception) => Add(exception, fault: null);

    /// <inheritdoc cref="AttachOnly(Exception)"/>
    public void AttachOnly(Fault fault)
    {
        if (fault.Kind is FaultKind.Failure or FaultKind.ForeignCancellation)
        {
            AttachOnly(fault.Exception);
            return;
        }

        fault.Ticket?.Abandon();
        foreach (var (attached, _) in CarriedBy(fault))
        {
            AttachOnly(attached);
        }
    }

    /// <summary>The next to settle, once nothing runs any more. In a run that is cut short, none may take the cause's place.</summary>
    public Fault? TakeNext()
    {
        for (; _next < _entries.Count; _next++)
        {
            if (_entries[_next].Fault is { } fault && (fault == run.Life.Cause || !(fault.EndsRun && run.Life.IsCutShort)))
            {
                _entries[_next] = default;
                return fault;
            }
        }

        return null;
    }

    public void AttachTo(Exception ending) => SuppressedList.Attach(ending, _entries.Select(entry => entry.Exception).OfType<Exception>());

    private static IEnumerable<(Exception Failure, bool WasRetried)> CarriedBy(Fault fault) =>
        fault.Kind == FaultKind.Abandoned ? [] : Interruption.AttachedFailures(fault.Exception);

    private void Add(Exception exception, Fault? fault)
    {
        lock (_entries)
        {
            _entries.Add((exception, fault));
        }
    }
}
