using System.Diagnostics;
using System.Runtime.CompilerServices;

namespace Unfazed;

/// <summary>
/// One call or run under a policy. Create it before the work starts, then write
/// <c>catch (Exception e) when (call.Match(e) is { } reaction) { call.React(reaction, e); }</c>.
/// </summary>
internal readonly struct PolicyCall(ErrorPolicy policy, CancellationToken token = default)
{
    private static readonly ConditionalWeakTable<Exception, Throwers> Thrown = [];

    // Counts exceptions thrown by any reaction. It orders a throw against the start of a call, for the cost of one read per call.
    private static long s_throws;

    public static long ThrowsSoFar => Volatile.Read(ref s_throws);

    public long ThrowsAtStart { get; init; } = ThrowsSoFar;

    /// <summary>The same call, covering work that began before it did.</summary>
    public PolicyCall Backdated => this with { ThrowsAtStart = 0 };

    public CancellationToken Token => token;

    /// <summary>
    /// Null if the exception must go on untouched, as it must when a nested use of this policy has already dealt with it.
    /// </summary>
    public Reaction? Match(Exception exception) =>
        !ThrownByNestedUse(exception) && policy.Rule.Match(exception, token) is { OnlyThrows: false } reaction ? reaction : null;

    /// <summary>For a failure that may come from a <see cref="Result{T}"/> of this very policy, which has then reacted already.</summary>
    public Reaction? Match(StoredException failure) => failure.IsHandledBy(policy) ? Reaction.GoOn : Match(failure.Exception!);

    /// <summary>Reacts to an exception that was just caught, and returns it for a <see cref="Result{T}"/>.</summary>
    [StackTraceHidden]
    public StoredException React(Reaction reaction, Exception exception, FailureSite site = default)
    {
        var failure = StoredException.Caught(exception);
        React(reaction, failure, site);
        return failure.HandledBy(policy);
    }

    [StackTraceHidden]
    public void React(Reaction reaction, StoredException failure, FailureSite site)
    {
        try
        {
            reaction.Apply(failure, site);
        }
        catch (Exception thrown) when (Remember(thrown))
        {
        }
    }

    private bool ThrownByNestedUse(Exception exception) =>
        Thrown.TryGetValue(exception, out var throwers) && throwers.LastThrow(policy) > ThrowsAtStart;

    private bool Remember(Exception thrown)
    {
        Thrown.GetValue(thrown, static _ => new()).Add(policy, Interlocked.Increment(ref s_throws));
        return false;
    }

    // Weak, so that a cached exception does not keep every policy that ever threw it.
    private sealed class Throwers
    {
        private readonly ConditionalWeakTable<ErrorPolicy, StrongBox<long>> _lastThrow = [];

        public void Add(ErrorPolicy thrower, long at) => _lastThrow.AddOrUpdate(thrower, new(at));

        public long LastThrow(ErrorPolicy thrower) => _lastThrow.TryGetValue(thrower, out var at) ? at.Value : 0;
    }
}
