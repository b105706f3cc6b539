namespace Unfazed;

/// <summary>A key, and how many different ones passed the checkpoint up to it. <c>default</c> is none.</summary>
internal readonly record struct NumberedKey<TKey>(long Number, TKey Key);

/// <summary>
/// Finds the key of the last value that is settled with all before it. One thread at a time adds, and any may settle or ask.
/// Settled neighbours merge, so it is as large as the work in flight, also behind a stuck item.
/// </summary>
internal sealed class Frontier<TKey>
{
    private readonly Lock _gate = new();
    private readonly LinkedList<Mark> _marks = [];
    private readonly Stack<Mark> _spares = [];
    private NumberedKey<TKey> _newestKey;

    // The mark that has that key. More values with it may come from the same source item, so it counts only once that is settled.
    private Mark? _newest;
    private (ItemTicket Ticket, long Index) _itemOfNewest;

    public NumberedKey<TKey> Settled
    {
        get
        {
            lock (_gate)
            {
                NumberedKey<TKey> settled = default;
                for (var place = _marks.First; place is { Value: { IsSettled: true } mark }; place = place.Next)
                {
                    settled = mark.Key.Number > 0 && !(mark == _newest && IsOfNewestItem(_itemOfNewest.Ticket)) ? mark.Key : settled;
                }

                return settled;
            }
        }
    }

    /// <summary>Returns the ticket that stands for the value's from now on.</summary>
    public Ticket AddValue(TKey key, Ticket ticket)
    {
        bool isNew = _newest is null || !EqualityComparer<TKey>.Default.Equals(key, _newestKey.Key);
        _newestKey = isNew ? new(_newestKey.Number + 1, key) : _newestKey;
        return Add(ticket, takesKey: true);
    }

    /// <summary>A failure has no key, but holds back those after it, and that of its own item.</summary>
    public Ticket AddFailure(Ticket ticket) => Add(ticket, takesKey: IsOfNewestItem(ticket.Root));

    private bool IsOfNewestItem(ItemTicket ticket) =>
        ticket == _itemOfNewest.Ticket && ticket.IsOpen && ticket.SourceIndex == _itemOfNewest.Index;

    private Ticket Add(Ticket ticket, bool takesKey)
    {
        lock (_gate)
        {
            var mark = _spares.TryPop(out var spare) ? spare : new(this);
            (mark.Key, mark.IsSettled) = (takesKey ? _newestKey : default, false);
            _marks.AddLast(mark.Place);
            if (takesKey)
            {
                var before = _newest;
                (_newest, _itemOfNewest) = (mark, (ticket.Root, ticket.Index));
                if (before is not null)
                {
                    before.Key = before.Key.Number == _newestKey.Number ? default : before.Key;
                    MergeAround(before);
                }
            }

            return mark.Cover(ticket);
        }
    }

    private void Settle(Mark mark)
    {
        lock (_gate)
        {
            mark.IsSettled = true;
            MergeAround(mark);
        }
    }

    private void MergeAround(Mark mark)
    {
        Merge(mark.Place.Previous?.Value, mark);
        Merge(mark, mark.Place.Next?.Value);
    }

    private void Merge(Mark? earlier, Mark? later)
    {
        if (earlier is { IsSettled: true } && later is { IsSettled: true } && earlier != _newest && later != _newest)
        {
            later.Key = later.Key.Number > 0 ? later.Key : earlier.Key;
            earlier.Key = default;
            _marks.Remove(earlier.Place);
            _spares.Push(earlier);
        }
    }

    private sealed class Mark : ValueTicket
    {
        private readonly Frontier<TKey> _frontier;

        public Mark(Frontier<TKey> frontier) => (_frontier, Place) = (frontier, new(this));

        public LinkedListNode<Mark> Place { get; }

        public NumberedKey<TKey> Key { get; set; }

        public bool IsSettled { get; set; }

        protected override void OnSettled() => _frontier.Settle(this);
    }
}
