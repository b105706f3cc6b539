namespace Unfazed;

/// <summary>
/// A claim that some work is not finished. Each value or failure travels with one hold on a ticket, and the last release settles it.
/// Work that is abandoned never releases its hold.
/// </summary>
internal abstract class Ticket
{
    private int _holds;

    /// <summary>The source item that the work belongs to.</summary>
    public abstract ItemTicket Root { get; }

    /// <summary>Null for a source item's own ticket.</summary>
    public virtual Ticket? Parent => null;

    public long Index => Root.SourceIndex;

    public object? Item => Root.SourceItem;

    public bool IsOpen => Volatile.Read(ref _holds) > 0;

    /// <summary>Whether several threads hold and release it.</summary>
    protected bool IsShared { get; set; }

    public Ticket Hold()
    {
        ChangeHolds(1);
        return this;
    }

    /// <summary>Releases the hold of work that has succeeded.</summary>
    public void Finish()
    {
        Root.HasFinishedPart = true;
        Release();
    }

    public void Release()
    {
        if (ChangeHolds(-1) == 0)
        {
            Settle();
        }
    }

    /// <summary>For work that was cancelled or never started. Its item is then no success, however the run ends.</summary>
    public void Abandon() => Root.HasAbandonedPart = true;

    /// <summary>A failure has reached the terminal with a hold on this ticket.</summary>
    public virtual void NoteFailure(Exception exception) => Parent?.NoteFailure(exception);

    /// <summary>The value waits in a chunk for later ones, which must then not wait for it.</summary>
    public virtual void GiveUpTurns() => Parent?.GiveUpTurns();

    protected void TakeFirstHold() => Volatile.Write(ref _holds, 1);

    protected abstract void Settle();

    private int ChangeHolds(int change) => IsShared ? Interlocked.Add(ref _holds, change) : _holds += change;
}

/// <summary>
/// Takes over one hold on another ticket, so that a stage learns when a value and all that comes of it are settled. It may be used
/// again from then on.
/// </summary>
internal abstract class ValueTicket : Ticket
{
    private Ticket? _parent;
    private ItemTicket? _root;

    public sealed override ItemTicket Root => _root!;

    public sealed override Ticket? Parent => _parent;

    public Ticket Cover(Ticket parent)
    {
        _parent = parent;
        _root = parent.Root;
        IsShared = true;
        TakeFirstHold();
        return this;
    }

    protected sealed override void Settle()
    {
        var parent = _parent!;
        OnSettled();
        parent.Release();
    }

    /// <summary>Called on any thread, under no lock. It must not throw.</summary>
    protected abstract void OnSettled();
}
