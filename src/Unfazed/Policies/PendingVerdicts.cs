namespace Unfazed;

/// <summary>
/// Carries one policy's verdicts from <c>Catches</c> to <c>Apply</c>, which has no token and must not ask the predicates again.
/// The two share nothing but the exception, not even a thread, so the verdicts are kept by exception, and counted in case it is shared.
/// </summary>
internal sealed class PendingVerdicts
{
    private readonly ExceptionTable<(Reaction? Reaction, long Count)> _pending = new();

    public void Add(Exception exception, Reaction reaction)
    {
        lock (_pending)
        {
            _pending.Set(exception, (reaction, _pending.Find(exception).Count + 1));
        }
    }

    public Reaction? Take(Exception exception)
    {
        lock (_pending)
        {
            var (reaction, count) = _pending.Find(exception);
            if (count > 1)
            {
                _pending.Set(exception, (reaction, count - 1));
            }
            else
            {
                _pending.Remove(exception);
            }

            return reaction;
        }
    }
}
