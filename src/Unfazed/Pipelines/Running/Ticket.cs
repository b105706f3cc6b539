namespace Unfazed;

/// <summary>
/// One source item, from when it is read until it is settled. Each value or failure that comes from the item travels with one hold on
/// its ticket, and the last release settles it. Work that is abandoned never releases its hold. Reused for item after item.
/// </summary>
internal abstract class Ticket(Ledger ledger, Ticket? older)
{
    private int _holds;
    private long _index;

    public long Index => Volatile.Read(ref _index);

    /// <summary>Boxed only when a failure asks for it.</summary>
    public abstract object? Item { get; }

    public bool IsOpen => Volatile.Read(ref _holds) > 0;

    public bool HasFailed { get; set; }

    /// <summary>Whether any value or step of the item has gone all of its way.</summary>
    public bool HasFinishedPart { get; private set; }

    /// <summary>The ledger's list of all its tickets.</summary>
    public Ticket? Older => older;

    /// <summary>The ledger's list of settled tickets.</summary>
    public Ticket? NextSpare { get; set; }

    public void Open(long index)
    {
        HasFailed = false;
        HasFinishedPart = false;
        Volatile.Write(ref _index, index);
        Volatile.Write(ref _holds, 1);
    }

    public Ticket Hold()
    {
        ChangeHolds(1);
        return this;
    }

    /// <summary>Releases the hold of work that has succeeded.</summary>
    public void Finish()
    {
        HasFinishedPart = true;
        Release();
    }

    public void Release()
    {
        if (ChangeHolds(-1) == 0)
        {
            ForgetItem();
            ledger.TakeBack(this);
        }
    }

    protected abstract void ForgetItem();

    private int ChangeHolds(int change) => ledger.IsShared ? Interlocked.Add(ref _holds, change) : _holds += change;
}

internal sealed class Ticket<T>(Ledger ledger, Ticket? older) : Ticket(ledger, older)
{
    public Option<T> Value { get; set; }

    /// <summary>The item of a cursor's row, where that is not its value.</summary>
    public object? StandIn { get; set; }

    public override object? Item => Value.TryGetValue(out var value) ? value : StandIn;

    protected override void ForgetItem()
    {
        Value = default;
        StandIn = null;
    }
}
