using System.Runtime.CompilerServices;

namespace Unfazed;

/// <summary>
/// Carries one policy's verdicts from <c>Catches</c> to <c>Apply</c>, which has no token and must not ask the predicates again.
/// The two share nothing but the exception, not even a thread, so the verdicts are kept by exception, and counted in case it is shared.
/// </summary>
internal sealed class PendingVerdicts
{
    private readonly ConditionalWeakTable<Exception, Pending> _byException = [];

    public void Add(Exception exception, Reaction reaction)
    {
        var pending = _byException.GetValue(exception, static _ => new());
        lock (pending)
        {
            pending.Reaction = reaction;
            pending.Count++;
        }
    }

    public Reaction? Take(Exception exception)
    {
        if (!_byException.TryGetValue(exception, out var pending))
        {
            return null;
        }

        lock (pending)
        {
            if (pending.Count == 0)
            {
                return null;
            }

            pending.Count--;
            return pending.Reaction;
        }
    }

    private sealed class Pending
    {
        public Reaction? Reaction { get; set; }

        public long Count { get; set; }
    }
}
