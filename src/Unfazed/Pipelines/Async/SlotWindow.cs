namespace Unfazed;

/// <summary>One item of a concurrent stage, from when it is read until it is delivered.</summary>
internal readonly record struct Slot<T>(Piece Piece, Option<T> Value, bool IsDone = true);

/// <summary>
/// The items of a concurrent stage that are in flight or wait for their turn, and the bound on them. An item that finishes with nothing
/// to deliver leaves at once, so a slow one holds back only values and failures. Not thread-safe.
/// </summary>
/// <param name="concurrency">The most calls in flight.</param>
/// <param name="isOrdered">Whether items are delivered in the order they began, or else as they finish.</param>
/// <param name="valuesAreKept">Whether the terminal keeps every value, so that there is no use in bounding those that wait.</param>
internal sealed class SlotWindow<T>(int concurrency, bool isOrdered, bool valuesAreKept)
{
    // Room for the other workers to go on while the oldest item is slow.
    private const int SlotsPerWorker = 4;

    // Beyond this, room grows only with the calls that really were in flight: a concurrency of int.MaxValue must not fill memory.
    private const int WorkersAssumed = 16;

    private readonly LinkedList<Slot<T>> _queue = [];
    private readonly Stack<LinkedListNode<Slot<T>>> _spares = [];
    private int _mostRunning = Math.Min(concurrency, WorkersAssumed);
    private int _running;
    private long _occupied;

    public bool HasRoom => _occupied < (long)_mostRunning * SlotsPerWorker;

    public bool CanDeliver => _queue.First is { ValueRef.IsDone: true };

    public bool IsEmpty => _running == 0 && _queue.Count == 0;

    public IEnumerable<Fault> UndeliveredFaults => _queue.Select(slot => slot.Piece.Fault).OfType<Fault>();

    public LinkedListNode<Slot<T>> Begin()
    {
        var place = _spares.TryPop(out var spare) ? spare : new(default);
        _occupied++;
        _mostRunning = Math.Max(_mostRunning, ++_running);
        if (isOrdered)
        {
            _queue.AddLast(place);
        }

        return place;
    }

    public void Finish(LinkedListNode<Slot<T>> place, Slot<T> outcome)
    {
        _running--;
        _occupied -= TakesRoom(outcome) ? 0 : 1;
        place.Value = outcome;
        if (outcome is { Piece.Fault: null, Value.IsSome: false })
        {
            outcome.Piece.Ticket?.Finish();
            Remove(place);
        }
        else if (!isOrdered)
        {
            _queue.AddLast(place);
        }
    }

    public Slot<T> Deliver()
    {
        var oldest = _queue.First!.Value;
        _occupied -= TakesRoom(oldest) ? 1 : 0;
        Remove(_queue.First);
        return oldest;
    }

    private bool TakesRoom(Slot<T> finished) => finished.Piece.Fault is not null || (finished.Value.IsSome && !valuesAreKept);

    private void Remove(LinkedListNode<Slot<T>> place)
    {
        place.List?.Remove(place);
        place.Value = default;
        _spares.Push(place);
    }
}
