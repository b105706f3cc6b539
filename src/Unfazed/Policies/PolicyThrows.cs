namespace Unfazed;

/// <summary>
/// Which policies have thrown an exception, and when. This must hang on the exception, since nothing else travels from an inner use
/// of a policy to an outer one. The times keep a shared exception's earlier throws from counting for a later call.
/// </summary>
internal static class PolicyThrows
{
    // A cached exception may meet a new policy in every request.
    private const int MaxPolicies = 32;

    // Most exceptions are thrown once, and an array for each would outlive it by a collection.
    // An array is in the order of the policies' first throws, and is replaced, never changed.
    private static readonly ExceptionTable<(Throw Only, Throw[]? Several)> Throws = new();

    public static void Add(Exception thrown, ErrorPolicy policy)
    {
        lock (Throws)
        {
            var latest = new Throw(policy.Identity, Timeline.Tick());
            Throws.Set(thrown, Find(thrown) is [_, ..] earlier ? (default, With(earlier, latest)) : (latest, null));
        }
    }

    public static bool HasThrownSince(Exception exception, ErrorPolicy policy, long start)
    {
        // Most failures come with no throw at all since their call began, and so need no lock.
        var throws = Timeline.Now == start ? [] : Of(exception);
        return IndexOf(throws, policy.Identity) is >= 0 and var index && throws[index].At > start;
    }

    /// <summary>How many other policies threw the exception before this one first did; null if it has not.</summary>
    public static int? PoliciesBefore(Exception exception, ErrorPolicy policy) =>
        IndexOf(Of(exception), policy.Identity) is >= 0 and var index ? index : null;

    private static Throw[] Of(Exception exception)
    {
        lock (Throws)
        {
            return Find(exception);
        }
    }

    private static Throw[] Find(Exception exception) => Throws.Find(exception) switch
    {
        { Several: { } several } => several,
        { Only: { Policy: not null } only } => [only],
        _ => [],
    };

    // A loop, since a lambda would allocate for every failure.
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
