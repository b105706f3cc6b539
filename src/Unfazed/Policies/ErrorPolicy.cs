using System.Runtime.CompilerServices;

namespace Unfazed;

/// <summary>Which failures to handle, and how. Start from <see cref="OnError"/>. Immutable and thread-safe.</summary>
/// <remarks>
/// An exception that the policy does not match is not caught. Cancellation, <see cref="OutOfMemoryException"/> and
/// <see cref="ThreadInterruptedException"/> match only when <see cref="For"/> names them.
/// </remarks>
public partial class ErrorPolicy
{
    // Carries the verdict of Catches to Apply, which has no token and must not ask the predicates again.
    private static readonly ConditionalWeakTable<Exception, Tuple<ErrorPolicy, Reaction>> Verdicts = [];

    internal ErrorPolicy(Rule rule) => Rule = rule;

    internal Rule Rule { get; }

    /// <summary>The first call narrows the policy to <typeparamref name="TException"/>; each further one adds a type.</summary>
    /// <param name="when">A further test. If it throws, the failure goes on unhandled with that exception suppressed.</param>
    public virtual ErrorPolicy For<TException>(Func<TException, bool>? when = null)
        where TException : Exception => new(Rule.For(when));

    /// <summary>Leaves <typeparamref name="TException"/> unhandled, whatever <see cref="For"/> says before or after.</summary>
    public virtual ErrorPolicy Except<TException>()
        where TException : Exception => new(Rule.Except<TException>());

    /// <summary>Gives <paramref name="other"/> the failures that this policy does not match.</summary>
    public ErrorPolicy Else(ErrorPolicy other)
    {
        ArgumentNullException.ThrowIfNull(other);
        return new(Rule.Else(other.Rule));
    }

    /// <summary>Logs or handles as before, then lets the failure go on.</summary>
    public ThrowingPolicy ThenThrow() => new(Rule.ThenThrow());

    /// <summary>Whether the policy matches, for <c>catch (Exception e) when (policy.Catches(e)) { policy.Apply(e); }</c>.</summary>
    /// <param name="exception">The exception to test.</param>
    /// <param name="cancellationToken">The token that the work was given, which decides what counts as cancellation.</param>
    public bool Catches(Exception exception, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(exception);
        if (Rule.Match(exception, cancellationToken) is not { } reaction)
        {
            return false;
        }

        Verdicts.AddOrUpdate(exception, new(this, reaction));
        return true;
    }

    /// <summary>Handles the exception as the policy says. One that the policy does not match is rethrown.</summary>
    public void Apply(Exception exception)
    {
        ArgumentNullException.ThrowIfNull(exception);
        var (reaction, failure) = Verdicts.Remove(exception, out var verdict) && verdict.Item1 == this
            ? (verdict.Item2, StoredException.Caught(exception))
            : (Rule.Match(exception, default), StoredException.Given(exception));
        new PolicyCall(this).React(reaction ?? throw failure.Throw(), failure, default);
    }
}
