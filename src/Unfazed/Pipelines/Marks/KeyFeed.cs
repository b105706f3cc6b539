namespace Unfazed;

/// <summary><c>InOrderBy</c>. It only names each value's key: the concurrent stages that follow keep the order.</summary>
internal sealed class KeyFeed<T, TKey>(Tap<T> input, Func<T, TKey> key, IEqualityComparer<TKey> comparer, Sink<T> next)
    : MarkFeed<T>(input, next)
{
    private readonly Lock _gate = new();
    private readonly HashSet<SharedKey> _inUse = [];
    private readonly Stack<SharedKey> _spareKeys = [];
    private readonly Stack<Claim> _spareClaims = [];

    public override bool IsKeyed => true;

    protected override Ticket Mark(T value, Ticket ticket)
    {
        var own = UserCode.Call(key, value);
        int hash = own is null ? 0 : comparer.GetHashCode(own);
        lock (_gate)
        {
            var sought = _spareKeys.TryPop(out var spare) ? spare : new(comparer);
            (sought.Value, sought.Hash, sought.Claims) = (own, hash, 1);
            if (_inUse.TryGetValue(sought, out var shared))
            {
                shared.Claims++;
                Retire(sought);
            }
            else
            {
                _inUse.Add(shared = sought);
            }

            var claim = _spareClaims.TryPop(out var spareClaim) ? spareClaim : new(this);
            claim.Shared = shared;
            return claim.Cover(ticket);
        }
    }

    private void Release(Claim claim)
    {
        lock (_gate)
        {
            if (--claim.Shared!.Claims == 0)
            {
                _inUse.Remove(claim.Shared);
                Retire(claim.Shared);
            }

            _spareClaims.Push(claim);
        }
    }

    private void Retire(SharedKey idle)
    {
        idle.Value = default!;
        _spareKeys.Push(idle);
    }

    // It keeps its hash, and with no claims it equals only itself. So it can be removed even if the key has changed or its comparer throws.
    private sealed class SharedKey(IEqualityComparer<TKey> comparer)
    {
        public TKey Value { get; set; } = default!;

        public int Hash { get; set; }

        public int Claims { get; set; }

        public override int GetHashCode() => Hash;

        public override bool Equals(object? obj) => ReferenceEquals(this, obj) || (Claims > 0 && obj is SharedKey { Claims: > 0 } other
            && (Value is null || other.Value is null ? Value is null && other.Value is null : comparer.Equals(Value, other.Value)));
    }

    private sealed class Claim(KeyFeed<T, TKey> feed) : KeyTicket
    {
        public SharedKey? Shared { get; set; }

        public override object Key => Shared!;

        protected override void OnSettled() => feed.Release(this);
    }
}
