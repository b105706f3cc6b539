namespace Unfazed;

/// <summary>One item of a concurrent stage, from when it is read until it is delivered.</summary>
internal sealed class Slot<T>(Position position)
{
    private const int Open = 0, Awaited = 1, Done = 2;

    private int _state;

    public Position Position => position;

    public Pull Outcome { get; set; }

    public T Value { get; set; } = default!;

    public Slot<T> Next { get; set; } = null!;

    public bool IsDone => Volatile.Read(ref _state) == Done;

    public bool EndsRun => Outcome == Pull.Failed && position.Fault!.EndsRun;

    public void Reopen() => _state = Open;

    /// <summary>False if it is done already.</summary>
    public bool TryAwait() => Interlocked.CompareExchange(ref _state, Awaited, Open) == Open;

    /// <summary>True if the consumer is waiting for it.</summary>
    public bool Complete() => Interlocked.Exchange(ref _state, Done) == Awaited;
}

/// <summary>
/// A bounded queue of slots for readers that take turns and one consumer, with no lock. It grows on demand and reuses its slots.
/// The slot for the next item always exists, so the consumer can wait on it before anything is read.
/// </summary>
internal sealed class SlotWindow<T>
{
    // Most reads are over sooner than a worker could park and wake.
    private const int SpinsForTurn = 30;

    private readonly long _capacity;
    private Slot<T> _oldestReusable;
    private Slot<T> _unfilled;
    private long _taken;
    private long _reused;
    private long _delivered;
    private bool _isReading;

    public SlotWindow(Position template, long capacity) =>
        (_capacity, Oldest) = (capacity, _oldestReusable = _unfilled = new(template.Fork()));

    public Slot<T> Oldest { get; private set; }

    public bool CanTake => !Volatile.Read(ref _isReading) && HasRoom;

    private bool HasRoom => Volatile.Read(ref _taken) - Volatile.Read(ref _delivered) < _capacity;

    /// <summary>The next slot, with the turn to read into it. Null if another worker has the turn or the window is full.</summary>
    public Slot<T>? TryTake()
    {
        for (int spins = 0; Volatile.Read(ref _isReading) || Interlocked.Exchange(ref _isReading, true); spins++)
        {
            if (spins == SpinsForTurn)
            {
                return null;
            }

            Thread.SpinWait(1);
        }

        if (HasRoom)
        {
            return Take();
        }

        EndTurn();
        return null;
    }

    public void EndTurn() => Interlocked.Exchange(ref _isReading, false);

    /// <summary>For the consumer, once it has copied what it needs from <see cref="Oldest"/>.</summary>
    public void Deliver()
    {
        Oldest = Oldest.Next;
        Interlocked.Increment(ref _delivered);
    }

    public IEnumerable<Slot<T>> Undelivered()
    {
        for (var slot = Oldest; slot != _unfilled; slot = slot.Next)
        {
            yield return slot;
        }
    }

    private Slot<T> Take()
    {
        var slot = _unfilled;
        if (_reused < Volatile.Read(ref _delivered))
        {
            (_unfilled, _oldestReusable) = (_oldestReusable, _oldestReusable.Next);
            _unfilled.Reopen();
            _reused++;
        }
        else
        {
            _unfilled = new(slot.Position.Fork());
        }

        slot.Next = _unfilled;
        Volatile.Write(ref _taken, _taken + 1);
        return slot;
    }
}
