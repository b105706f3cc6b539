using System.Runtime.InteropServices;

namespace Unfazed;

/// <summary>
/// The values that wait to be saved together, and then the calls that are due for them: the whole, and its halves if need be.
/// </summary>
internal sealed class Chunk<T>(int size, bool splitsOnFailure)
{
    private readonly List<T> _values = [];
    private readonly List<Ticket> _tickets = [];
    private readonly Stack<(int Start, int Count)> _due = [];
    private readonly Queue<Fault> _failures = [];
    private readonly List<Exception> _retried = [];

    public bool IsEmpty => _values.Count == 0;

    public bool IsCallDue => _due.Count > 0;

    /// <summary>The first item of the call that is due.</summary>
    public Ticket FirstTicket => _tickets[_due.Peek().Start];

    public void Add(T value, Ticket ticket)
    {
        _values.Add(value);
        _tickets.Add(ticket);
        if (_values.Count == size)
        {
            Seal();
        }
    }

    /// <summary>Makes the call due, however few values there are.</summary>
    public void Seal()
    {
        if (!IsEmpty && !IsCallDue)
        {
            _due.Push((0, _values.Count));
        }
    }

    /// <summary>The values of the call that is due, in an array that the action may keep or change.</summary>
    public T[] CopyDue() => CollectionsMarshal.AsSpan(_values).Slice(_due.Peek().Start, _due.Peek().Count).ToArray();

    public void Succeed()
    {
        foreach (var ticket in PopDue())
        {
            ticket.Finish();
        }

        ClearIfDone();
    }

    public void Fail(Fault fault)
    {
        if (splitsOnFailure && !fault.EndsRun && _due.Peek().Count > 1)
        {
            Split(fault.Exception);
            return;
        }

        // An item with several values in the chunk fails once. A failure that ends the run is thrown once, for the first item.
        HashSet<Ticket> failed = [];
        foreach (var ticket in PopDue()[..(fault.EndsRun ? 1 : ^0)])
        {
            if (failed.Add(ticket))
            {
                _failures.Enqueue(fault.For(ticket));
            }
            else
            {
                ticket.Release();
            }
        }

        if (!fault.EndsRun)
        {
            ClearIfDone();
        }
    }

    public Fault? TakeFailure() => _failures.TryDequeue(out var fault) ? fault : null;

    public void LeaveWith(PipelineRun run)
    {
        _retried.ForEach(run.LeaveAsContext);
        while (TakeFailure() is { } fault)
        {
            run.Leave(fault);
        }
    }

    private void Split(Exception exception)
    {
        Telemetry.CountRetry(exception);
        _retried.Add(exception);
        var (start, count) = _due.Pop();
        _due.Push((start + (count / 2), count - (count / 2)));
        _due.Push((start, count / 2));
    }

    private Span<Ticket> PopDue()
    {
        var (start, count) = _due.Pop();
        return CollectionsMarshal.AsSpan(_tickets).Slice(start, count);
    }

    private void ClearIfDone()
    {
        if (!IsCallDue)
        {
            _values.Clear();
            _tickets.Clear();
            _retried.Clear();
        }
    }
}
