namespace Unfazed;

/// <summary>One source item, from when it is read until it is settled. Reused for item after item.</summary>
internal abstract class ItemTicket(Ledger ledger, ItemTicket? older) : Ticket
{
    private long _index;

    public sealed override ItemTicket Root => this;

    public long SourceIndex => Volatile.Read(ref _index);

    /// <summary>Boxed only when it is asked for.</summary>
    public abstract object? SourceItem { get; }

    public bool HasFailed { get; set; }

    /// <summary>Whether any value or step of the item has gone all of its way.</summary>
    public bool HasFinishedPart { get; set; }

    public bool HasAbandonedPart { get; set; }

    /// <summary>The ledger's list of all its tickets.</summary>
    public ItemTicket? Older => older;

    /// <summary>The ledger's list of settled tickets.</summary>
    public ItemTicket? NextSpare { get; set; }

    public void Open(long index)
    {
        HasFailed = false;
        HasFinishedPart = false;
        HasAbandonedPart = false;
        IsShared = ledger.IsShared;
        Volatile.Write(ref _index, index);
        TakeFirstHold();
    }

    protected sealed override void Settle()
    {
        ForgetItem();
        ledger.TakeBack(this);
    }

    protected abstract void ForgetItem();
}

internal sealed class ItemTicket<T>(Ledger ledger, ItemTicket? older) : ItemTicket(ledger, older)
{
    public Option<T> Value { get; set; }

    /// <summary>The item of a cursor's row, where that is not its value.</summary>
    public object? StandIn { get; set; }

    public override object? SourceItem => Value.TryGetValue(out var value) ? value : StandIn;

    protected override void ForgetItem()
    {
        Value = default;
        StandIn = null;
    }
}
