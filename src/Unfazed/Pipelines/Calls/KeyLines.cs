using System.Runtime.InteropServices;

namespace Unfazed;

/// <summary>The ticket of a value that has passed <c>InOrderBy</c>.</summary>
internal abstract class KeyTicket : ValueTicket
{
    /// <summary>The same object for all unsettled values with equal keys, so that no comparer of the user's runs under a lock.</summary>
    public abstract object Key { get; }
}

/// <summary>
/// The values of one concurrent stage, in a line for each key. A value leaves its line when it is settled, so the next one waits for
/// the later stages and the handlers too. A line that is empty is forgotten.
/// </summary>
/// <param name="gate">The stage's. Hold it for <see cref="Join"/>.</param>
/// <param name="unblocked">Called under the gate when it has become a call's turn for all its keys.</param>
internal sealed class KeyLines(Lock gate, Action<Call> unblocked)
{
    private readonly Dictionary<object, TurnTicket> _last = new(ReferenceEqualityComparer.Instance);
    private readonly Stack<TurnTicket> _spares = [];

    /// <summary>Returns the ticket that stands for <paramref name="ticket"/> from now on.</summary>
    public Ticket Join(Call call, Ticket ticket)
    {
        for (var covered = ticket; covered is not null; covered = covered.Parent)
        {
            if (covered is KeyTicket { Key: var key })
            {
                var turn = _spares.TryPop(out var spare) ? spare : new(this);
                ref var last = ref CollectionsMarshal.GetValueRefOrAddDefault(_last, key, out _);
                (turn.Key, turn.Call, turn.Order, turn.Earlier) = (key, call, call.Order, last);
                last?.Later = turn;
                last = turn;
                call.Blockers += turn.IsBlocked ? 1 : 0;
                ticket = turn.Cover(ticket);
            }
        }

        return ticket;
    }

    private void Leave(TurnTicket turn, bool isSettled)
    {
        lock (gate)
        {
            if (turn.Key is not null)
            {
                Unlink(turn, turn.Key);
            }

            if (isSettled)
            {
                _spares.Push(turn);
            }
        }
    }

    private void Unlink(TurnTicket turn, object key)
    {
        var (earlier, later) = (turn.Earlier, turn.Later);
        bool wasBlocked = later is { IsBlocked: true };
        (turn.Key, turn.Call, turn.Earlier, turn.Later) = (null, null, null, null);
        earlier?.Later = later;
        later?.Earlier = earlier;
        if (later is null && earlier is null)
        {
            _last.Remove(key);
        }
        else if (later is null)
        {
            _last[key] = earlier!;
        }
        else if (wasBlocked && !later.IsBlocked && --later.Call!.Blockers == 0)
        {
            unblocked(later.Call);
        }
    }

    private sealed class TurnTicket(KeyLines lines) : ValueTicket
    {
        /// <summary>Null once it has left its line.</summary>
        public object? Key { get; set; }

        /// <summary>To be used only while it is blocked: after that, the call may be another value's.</summary>
        public Call? Call { get; set; }

        public long Order { get; set; }

        public TurnTicket? Earlier { get; set; }

        public TurnTicket? Later { get; set; }

        // Values of one chunk do not wait for each other.
        public bool IsBlocked => Earlier is not null && Earlier.Order != Order;

        public override void GiveUpTurns()
        {
            lines.Leave(this, isSettled: false);
            base.GiveUpTurns();
        }

        protected override void OnSettled() => lines.Leave(this, isSettled: true);
    }
}
