namespace Unfazed;

/// <summary>What an item of a concurrent stage has come to.</summary>
internal readonly record struct Slot<T>(Piece Piece, Option<T> Value);

/// <summary>An item's place in the queue, from when it is read until it is delivered. Reused for item after item.</summary>
internal sealed class Place<T>
{
    public Place<T>? Earlier { get; set; }

    public Place<T>? Later { get; set; }

    public bool IsDone { get; set; }

    public Slot<T> Outcome { get; set; }
}

/// <summary>
/// The items of a concurrent stage that are in flight or wait for their turn, and the bound on them. An item that finishes with nothing
/// to deliver leaves at once, so a slow one holds back only values and failures. Not thread-safe.
/// </summary>
/// <param name="concurrency">The most calls in flight.</param>
/// <param name="isOrdered">Whether items are delivered in the order they began, or else as they finish.</param>
/// <param name="valuesAreKept">Whether the terminal keeps every value, so that there is no use in bounding those that wait.</param>
internal struct SlotWindow<T>(int concurrency, bool isOrdered, bool valuesAreKept)
{
    // Room for the other workers to go on while the oldest item is slow.
    private const int SlotsPerWorker = 4;

    // Beyond this, room grows only with the calls that really were in flight: a concurrency of int.MaxValue must not fill memory.
    private const int WorkersAssumed = 16;

    // Linked by hand: LinkedList also writes to its oldest node and to itself, which costs each item two more contended cache lines.
    private Place<T>? _oldest;
    private Place<T>? _newest;
    private Place<T>? _spares;
    private int _mostRunning = Math.Min(concurrency, WorkersAssumed);
    private int _running;
    private int _occupied;

    public readonly bool HasRoom => _occupied < (long)_mostRunning * SlotsPerWorker;

    public readonly bool CanDeliver => _oldest is { IsDone: true };

    public readonly bool IsEmpty => _running == 0 && _oldest is null;

    public Place<T> Begin()
    {
        var place = _spares ?? new();
        _spares = place.Later;
        _occupied++;
        _mostRunning = Math.Max(_mostRunning, ++_running);
        if (isOrdered)
        {
            Append(place);
        }

        return place;
    }

    public void Finish(Place<T> place, Slot<T> outcome)
    {
        _running--;
        _occupied -= TakesRoom(outcome) ? 0 : 1;
        if (!isOrdered)
        {
            Append(place);
        }

        if (outcome is { Piece.Fault: null, Value.IsSome: false })
        {
            outcome.Piece.Ticket?.Finish();
            Remove(place);
            return;
        }

        place.Outcome = outcome;
        place.IsDone = true;
    }

    public Slot<T> Deliver()
    {
        var place = _oldest!;
        var outcome = place.Outcome;
        place.Outcome = default;
        place.IsDone = false;
        _occupied -= TakesRoom(outcome) ? 1 : 0;
        Remove(place);
        return outcome;
    }

    public readonly List<Fault?> UndeliveredFaults()
    {
        List<Fault?> faults = [];
        for (var place = _oldest; place is not null; place = place.Later)
        {
            faults.Add(place.Outcome.Piece.Fault);
        }

        return faults;
    }

    private readonly bool TakesRoom(Slot<T> finished) => finished.Piece.Fault is not null || (finished.Value.IsSome && !valuesAreKept);

    private void Append(Place<T> place)
    {
        place.Earlier = _newest;
        place.Later = null;
        _newest?.Later = place;
        _oldest ??= place;
        _newest = place;
    }

    private void Remove(Place<T> place)
    {
        place.Earlier?.Later = place.Later;
        place.Later?.Earlier = place.Earlier;
        _oldest = place == _oldest ? place.Later : _oldest;
        _newest = place == _newest ? place.Earlier : _newest;
        place.Later = _spares;
        _spares = place;
    }
}
