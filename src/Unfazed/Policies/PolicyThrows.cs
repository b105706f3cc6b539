using System.Runtime.CompilerServices;

namespace Unfazed;

/// <summary>
/// Which policies have thrown one exception, and when. This must hang on the exception, since nothing else travels from an inner use
/// of a policy to an outer one. The times keep a shared exception's earlier throws from counting for a later call.
/// </summary>
internal sealed class PolicyThrows
{
    // A cached exception may meet a new policy in every request.
    private const int MaxPolicies = 32;

    private static readonly ConditionalWeakTable<Exception, PolicyThrows> Records = [];

    // In the order of their first throws. Replaced, never changed.
    private Throw[] _throws = [];

    public static void Add(Exception thrown, ErrorPolicy policy)
    {
        var record = Records.GetValue(thrown, static _ => new());
        Throw[] before;
        do
        {
            before = Volatile.Read(ref record._throws);
        }
        while (Interlocked.CompareExchange(ref record._throws, With(before, new(policy.Identity, Timeline.Tick())), before) != before);
    }

    public static bool HasThrownSince(Exception exception, ErrorPolicy policy, long start) =>
        Of(exception) is var throws && IndexOf(throws, policy.Identity) is >= 0 and var index && throws[index].At > start;

    /// <summary>How many other policies threw the exception before this one first did; null if it has not.</summary>
    public static int? PoliciesBefore(Exception exception, ErrorPolicy policy) =>
        IndexOf(Of(exception), policy.Identity) is >= 0 and var index ? index : null;

    private static Throw[] Of(Exception exception) => Records.TryGetValue(exception, out var record) ? record._throws : [];

    private static int IndexOf(Throw[] throws, object policy)
    {
        int index = throws.Length - 1;
        while (index >= 0 && throws[index].Policy != policy)
        {
            index--;
        }

        return index;
    }

    private static Throw[] With(Throw[] throws, Throw latest)
    {
        int index = IndexOf(throws, latest.Policy);
        if (index >= 0)
        {
            return [.. throws.AsSpan(0, index), latest, .. throws.AsSpan(index + 1)];
        }

        return throws.Length < MaxPolicies ? [.. throws, latest] : [.. throws.Except([throws.MinBy(earlier => earlier.At)]), latest];
    }

    private readonly record struct Throw(object Policy, long At);
}
