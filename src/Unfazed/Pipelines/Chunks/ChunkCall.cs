using System.Runtime.InteropServices;

namespace Unfazed;

/// <summary>
/// The call for one chunk. Each attempt sends the values of one part that have no outcome yet: at first the whole, then its halves if
/// it is split, or those items that are to be sent again.
/// </summary>
internal sealed class ChunkCall<T, TOut>(CallSite site, Invocation<IReadOnlyList<T>, Result<TOut>[]?> invocation, bool splitsOnFailure)
    : Call<List<ChunkEntry<T>>, TOut>(site)
{
    private readonly List<Slot> _slots = [];
    private readonly Stack<(int Start, int End)> _parts = [];
    private readonly List<Exception> _splitFor = [];

    // The indexes of the slots in the next attempt.
    private readonly List<int> _due = [];
    private long _lastIndex;
    private int _delivered;

    public override bool IsDue => _due.Count > 0;

    public override bool HasOutcome => _delivered < _slots.Count && Slots[_delivered].IsDecided;

    public override bool HasFailure => _slots.Exists(static slot => slot.Fault is not null);

    protected override Ticket FirstTicket => Slots[_due[0]].Ticket!;

    private Span<Slot> Slots => CollectionsMarshal.AsSpan(_slots);

    public override void Load(Piece piece, Option<List<ChunkEntry<T>>> input)
    {
        (Context, Fatal, _lastIndex) = (piece.Context, null, 0);
        if (!input.TryGetValue(out var entries))
        {
            _slots.Add(new() { Ticket = piece.Ticket, Fault = piece.Fault, IsDecided = true });
            return;
        }

        foreach (var (value, ticket, context) in entries)
        {
            _slots.Add(new() { Value = value, Ticket = ticket, Context = context });
            _lastIndex = Math.Max(_lastIndex, ticket.Index);
        }

        _parts.Push((0, _slots.Count));
        PlanNextAttempt(history: null);
    }

    public override void TakeTurns(KeyLines lines)
    {
        foreach (ref var slot in Slots)
        {
            slot.Ticket = lines.Join(this, slot.Ticket!);
        }
    }

    public override Piece TakeOutcome(out Option<TOut> value)
    {
        var slot = Slots[_delivered++];
        value = slot.Output;
        SkipSpent();
        return Piece.Of(slot.Ticket, slot.Fault, slot.Context);
    }

    // An array that the lambda may keep or change.
    protected override Invocation Invoke(CancellationToken token)
    {
        var values = new T[_due.Count];
        for (int i = 0; i < values.Length; i++)
        {
            values[i] = Slots[_due[i]].Value;
        }

        return invocation.Start(values, token);
    }

    protected override async ValueTask SucceedAsync()
    {
        var rules = Site.Rules;
        if (invocation.TakeValue().TryGetValue(out var results) && results?.Length != _due.Count)
        {
            rules?.End(Permit, wasAnswered: true);
            Fail(Site.Run.Judge(StoredException.Given(WrongCount(results?.Length)), isCovered: false));
            return;
        }

        // A service that refuses an item is as much alive as one that takes it.
        if (results is null || Array.Exists(results, result => result.IsSuccess || !Site.Run.IsOutage(result.Error)))
        {
            rules?.NoteSuccess(Permit);
            Permit.WasAnsweredInPart = true;
        }

        List<Attempts>? again = null;
        for (int i = 0; i < _due.Count; i++)
        {
            if (results is null || results[i].IsSuccess)
            {
                Pass(ref Slots[_due[i]], results is null || Site.DropsValues ? default : new(results[i].ValueOrThrow()));
            }
            else if (await JudgeAsync(_due[i], results[i].StoredError).ConfigureAwait(false) is { } fault)
            {
                Reject(ref Slots[_due[i]], fault);
            }
            else
            {
                (again ??= []).Add(Slots[_due[i]].Attempts!);
            }
        }

        rules?.End(Permit, wasAnswered: true);
        PlanNextAttempt(again is null ? null : Attempts.Joining(again));
    }

    protected override void Fail(Fault fault)
    {
        if (splitsOnFailure && _due.Count > 1 && fault is { Reaction.Throws: false } && !Site.Run.IsOutage(fault.Exception))
        {
            Split(fault.Exception);
        }
        else if (fault.Reaction is { Throws: false })
        {
            RejectAll(fault);
        }
        else
        {
            // A failure that ends the run is thrown once, for the first item.
            Reject(ref Slots[_due[0]], fault);
            AbandonRest();
        }

        PlanNextAttempt(history: null);
    }

    private static void Pass(ref Slot slot, Option<TOut> output)
    {
        (slot.Output, slot.IsDecided) = (output, true);
        if (output.IsNone)
        {
            slot.Ticket!.Finish();
            slot.Ticket = null;
        }
    }

    private InvalidOperationException WrongCount(int? answers) => new(
        $"A chunk's call was given {_due.Count} values and returned {(answers is null ? "null, which is 0" : $"{answers}")} answers. "
        + "It must return one for each value, in the same order.");

    /// <summary>Null if the item is to be sent again.</summary>
    private ValueTask<Fault?> JudgeAsync(int index, StoredException error)
    {
        if (Site.Rules is not { } rules)
        {
            return new(Site.Run.Judge(error, isCovered: true));
        }

        var own = Slots[index].Attempts ??= new();
        if (Attempts is not null)
        {
            own.Include(Attempts);
        }

        return rules.JudgeAsync(error, own, Permit);
    }

    private void Reject(ref Slot slot, Fault fault)
    {
        (slot.Fault, slot.IsDecided) = (fault.InChunk(_lastIndex), true);
        Fatal ??= fault.EndsRun ? slot.Fault : null;
    }

    // An item with several values in the chunk fails once.
    private void RejectAll(Fault fault)
    {
        HashSet<ItemTicket> failed = [];
        foreach (int index in _due)
        {
            ref var slot = ref Slots[index];
            slot.Attempts?.AttachTo(fault.Exception);
            if (failed.Add(slot.Ticket!.Root))
            {
                Reject(ref slot, fault);
                continue;
            }

            slot.Ticket.Release();
            (slot.Ticket, slot.IsDecided) = (null, true);
        }
    }

    private void AbandonRest()
    {
        _splitFor.ForEach(Site.Run.Leftovers.AttachOnly);
        foreach (ref var slot in Slots)
        {
            if (!slot.IsDecided)
            {
                Site.Rules?.LeaveBehind(slot.Attempts);
                Reject(ref slot, Fault.Abandoned());
            }
        }
    }

    private void Split(Exception exception)
    {
        Telemetry.CountRetry(exception);
        _splitFor.Add(exception);
        var (start, end) = _parts.Pop();
        _parts.Push((_due[_due.Count / 2], end));
        _parts.Push((start, _due[_due.Count / 2]));
    }

    private void PlanNextAttempt(Attempts? history)
    {
        Attempts = history;
        _due.Clear();
        while (_parts.TryPeek(out var part) && !FindDue(part.Start, part.End))
        {
            _parts.Pop();
        }

        SkipSpent();
    }

    private bool FindDue(int start, int end)
    {
        for (int index = start; index < end; index++)
        {
            if (!Slots[index].IsDecided)
            {
                _due.Add(index);
            }
        }

        return IsDue;
    }

    private void SkipSpent()
    {
        while (HasOutcome && Slots[_delivered].Ticket is null)
        {
            _delivered++;
        }

        if (_delivered == _slots.Count)
        {
            _slots.Clear();
            _splitFor.Clear();
            _delivered = 0;
        }
    }

    private struct Slot
    {
        public T Value;
        public ExecutionContext? Context;
        public Attempts? Attempts;
        public bool IsDecided;
        public Option<TOut> Output;
        public Fault? Fault;

        /// <summary>Null once the value is settled.</summary>
        public Ticket? Ticket;
    }
}
