namespace Unfazed;

/// <summary>
/// Knows which source items are settled, in any order. An item that was read is settled unless its ticket is open, so the ledger is as
/// large as the most work that was ever in flight.
/// </summary>
/// <remarks>One thread at a time opens tickets, any may release them, and the terminal's marks failures.</remarks>
internal sealed class Ledger(long firstIndex)
{
    private readonly long _firstIndex = firstIndex;
    private long _nextIndex = firstIndex;
    private ItemTicket? _newest;
    private ItemTicket? _spares;
    private ItemTicket? _takenBack;

    /// <summary>Whether several threads hold and release tickets.</summary>
    public bool IsShared { get; set; }

    public long NextIndex => Volatile.Read(ref _nextIndex);

    public long ItemsRead => NextIndex - _firstIndex;

    public long FailedItems { get; private set; }

    /// <summary>For an item that went from the source to the terminal in one call, and so needed no ticket.</summary>
    public void CountSucceeded() => _nextIndex++;

    public ItemTicket<T> Open<T>()
    {
        var ticket = (ItemTicket<T>?)TakeSpare();
        if (ticket is null)
        {
            ticket = new(this, _newest);
            Volatile.Write(ref _newest, ticket);
        }

        ticket.Open(_nextIndex);
        Volatile.Write(ref _nextIndex, _nextIndex + 1);
        return ticket;
    }

    /// <summary>False if the item has failed before.</summary>
    public bool MarkFailed(ItemTicket ticket)
    {
        if (ticket.HasFailed)
        {
            return false;
        }

        FailedItems++;
        ticket.HasFailed = true;
        return true;
    }

    public void TakeBack(ItemTicket settled)
    {
        if (!IsShared)
        {
            settled.NextSpare = _spares;
            _spares = settled;
            return;
        }

        // A local, since the ticket is another thread's from the moment that the exchange succeeds.
        ItemTicket? head;
        do
        {
            settled.NextSpare = head = Volatile.Read(ref _takenBack);
        }
        while (Interlocked.CompareExchange(ref _takenBack, settled, head) != head);
    }

    /// <param name="endedQuietly">An item that the terminal wanted only a part of then counts as a success, but not as settled.</param>
    public (long Succeeded, long Settled, long Pending, long ResumeAt) Count(bool endedQuietly = false)
    {
        // Read first, so that an item which opens during the walk is left out whole.
        long end = NextIndex;
        long resumeAt = end, open = 0, undecided = 0;
        for (var ticket = Volatile.Read(ref _newest); ticket is not null; ticket = ticket.Older)
        {
            if (ticket.IsOpen && ticket.SourceIndex is var index && index < end)
            {
                bool wasWantedInPart = endedQuietly && ticket is { HasFinishedPart: true, HasAbandonedPart: false };
                open++;
                undecided += ticket.HasFailed || wasWantedInPart ? 0 : 1;
                resumeAt = Math.Min(resumeAt, index);
            }
        }

        long read = end - _firstIndex;
        return (Math.Max(read - FailedItems - undecided, 0), read - open, open, resumeAt);
    }

    /// <summary>The indexes that can still fail, in order: those of the open tickets, and a last for all that are unread.</summary>
    public List<long> UnsettledIndexes()
    {
        List<long> indexes = [NextIndex];
        for (var ticket = Volatile.Read(ref _newest); ticket is not null; ticket = ticket.Older)
        {
            if (ticket.IsOpen && ticket.SourceIndex is var index && index < indexes[0])
            {
                indexes.Add(index);
            }
        }

        indexes.Sort();
        return indexes;
    }

    private ItemTicket? TakeSpare()
    {
        var spare = _spares ?? (IsShared ? Interlocked.Exchange(ref _takenBack, null) : null);
        _spares = spare?.NextSpare;
        return spare;
    }
}
