namespace Unfazed;

/// <summary>
/// The calls of a concurrent stage from when they are read until they are delivered, and the bound on them. A call that finishes with
/// nothing to deliver leaves at once, so a slow one holds back only values and failures. Not thread-safe.
/// </summary>
/// <param name="newCall">Makes another, if none is to spare.</param>
/// <param name="concurrency">The most calls in flight.</param>
/// <param name="waitsForKeys">Whether single values wait for their keys, which takes more room to keep the workers busy.</param>
/// <param name="valuesAreKept">Whether the terminal keeps every value, so that there is no use in bounding those that wait.</param>
internal sealed class CallWindow<TIn, TOut>(Func<Call<TIn, TOut>> newCall, int concurrency, bool waitsForKeys, bool valuesAreKept)
{
    // Room for the other workers to go on while the oldest call is slow.
    private readonly int _roomPerWorker = waitsForKeys ? 16 : 4;
    private readonly Dictionary<Call, LinkedListNode<Place>> _places = [];
    private readonly LinkedList<Place> _line = [];
    private readonly Stack<LinkedListNode<Place>> _spares = [];

    // Beyond this, room grows only with the calls that really were in flight: a concurrency of int.MaxValue must not fill memory.
    private int _workers = Math.Min(concurrency, waitsForKeys ? 1024 : 16);
    private long _begun;
    private int _unfinished;
    private int _occupied;

    public long Room => ((long)_workers * _roomPerWorker) - _occupied;

    /// <summary>Whether it is full, and finished calls wait for an earlier one.</summary>
    public bool IsJammed => Room <= 0 && _occupied > _unfinished;

    public bool CanDeliver => _line.First is { Value.IsFinished: true };

    public bool IsEmpty => _unfinished == 0 && _line.Count == 0;

    /// <summary>Every call that may still hold work, oldest first.</summary>
    public IEnumerable<Call<TIn, TOut>> Calls => _places.Values.Select(place => place.Value.Call).OrderBy(call => call.Order);

    /// <param name="keepsPlace">Whether it is delivered before all that begin later, or else when it finishes.</param>
    public Call<TIn, TOut> Begin(bool keepsPlace)
    {
        if (!_spares.TryPop(out var place))
        {
            place = new(new(newCall()));
            _places.Add(place.Value.Call, place);
        }

        place.ValueRef = new(place.Value.Call);
        place.Value.Call.Order = _begun++;
        _unfinished++;
        _occupied++;
        if (keepsPlace)
        {
            _line.AddLast(place);
        }

        return place.Value.Call;
    }

    public void NoteRunning(int calls) => _workers = Math.Max(_workers, calls);

    /// <summary>Lets later calls be delivered first.</summary>
    public void StepAside(Call call) => LeaveLine(_places[call]);

    public void Finish(Call call)
    {
        var place = _places[call];
        _unfinished--;
        if (!place.Value.Call.HasOutcome)
        {
            Recycle(place);
            return;
        }

        place.ValueRef = place.Value with { IsFinished = true, TakesRoom = !valuesAreKept || place.Value.Call.HasFailure };
        _occupied -= place.Value.TakesRoom ? 0 : 1;
        if (place.List is null)
        {
            _line.AddLast(place);
        }
    }

    public Piece Deliver(out Option<TOut> value)
    {
        var place = _line.First!;
        var piece = place.Value.Call.TakeOutcome(out value);
        if (!place.Value.Call.HasOutcome)
        {
            Recycle(place);
        }

        return piece;
    }

    private void Recycle(LinkedListNode<Place> place)
    {
        LeaveLine(place);
        _occupied -= place.Value.TakesRoom ? 1 : 0;

        // A call that was abandoned while it waited for a key is still known to that key's line.
        if (place.Value.Call.Blockers == 0)
        {
            _spares.Push(place);
        }
    }

    private void LeaveLine(LinkedListNode<Place> place)
    {
        if (place.List is not null)
        {
            _line.Remove(place);
        }
    }

    private readonly record struct Place(Call<TIn, TOut> Call, bool IsFinished = false, bool TakesRoom = true);
}
