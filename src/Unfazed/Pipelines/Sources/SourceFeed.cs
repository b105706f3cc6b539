namespace Unfazed;

/// <summary>What every source does with an item, a row or a failure of its own.</summary>
internal abstract class SourceFeed<T>(PipelineRun run, Sink<T> next) : Feed<T>(run, next)
{
    private long _skipped;

    /// <summary>Call for each item that the source has moved to. True while the run starts at a later one.</summary>
    protected bool Skips()
    {
        if (_skipped == Run.Settings.FirstIndex)
        {
            return false;
        }

        _skipped++;
        return true;
    }

    protected void OpenTicket(T item)
    {
        var ticket = Run.Ledger.Open<T>();
        ticket.Value = new(item);
        Ticket = ticket;
    }

    protected bool PushItem(T item)
    {
        OpenTicket(item);
        Push(item);
        return true;
    }

    protected bool PushRow(RowReader<T> row)
    {
        object? standIn;
        try
        {
            standIn = row.Item?.Invoke();
        }
        catch (Exception e)
        {
            return FailSource(e);
        }

        var ticket = Run.Ledger.Open<T>();
        ticket.StandIn = standIn;
        Ticket = ticket;
        T value;
        try
        {
            value = UserCode.Call(row.Read);
        }
        catch (Exception e) when (Catch(e) is { } fault)
        {
            Fail(fault.Caught());
            return true;
        }

        ticket.Value = row.Item is null ? new(value) : default;
        Push(value);
        return true;
    }

    /// <summary>For an exception that was just caught. Returns what the step should: false if the source was only told to stop.</summary>
    protected bool FailSource(Exception exception)
    {
        var fault = Run.Judge(StoredException.Caught(exception), isCovered: false);
        if (!fault.IsRequestedStop && Run.Tokens.FiredStopReading is { CanBeCanceled: true } stop
            && Interruption.IsCancellation(exception, stop))
        {
            Run.LeaveAttached(fault);
            return false;
        }

        Fail(fault);
        return true;
    }
}

/// <summary>How to read the row that a cursor stands on.</summary>
internal readonly record struct RowReader<T>(Func<T> Read, Func<object?>? Item);
