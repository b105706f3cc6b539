namespace Unfazed;

/// <summary>Which failures to handle, and how. Start from <see cref="OnError"/>. Immutable and thread-safe.</summary>
/// <remarks>
/// An exception that the policy does not match is not caught. Cancellation, <see cref="OutOfMemoryException"/> and
/// <see cref="ThreadInterruptedException"/> match only when <see cref="For"/> names them.
/// </remarks>
public partial class ErrorPolicy
{
    private PendingVerdicts? _verdicts;

    internal ErrorPolicy(Rule rule) => Rule = rule;

    internal Rule Rule { get; }

    /// <summary>Stands for the policy on an exception, which may be cached and must not keep the policy's handlers alive.</summary>
    internal object Identity { get; } = new();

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

        LazyInitializer.EnsureInitialized(ref _verdicts, static () => new()).Add(exception, reaction);
        return true;
    }

    /// <summary>Handles the exception as the policy says. One that the policy does not match is rethrown.</summary>
    public void Apply(Exception exception)
    {
        ArgumentNullException.ThrowIfNull(exception);
        var verdict = _verdicts?.Take(exception);
        var failure = verdict is null ? StoredException.Given(exception) : StoredException.Caught(exception);
        new PolicyCall(this).React(verdict ?? Rule.Match(exception, default) ?? throw failure.Throw(), failure, default);
    }

    /// <summary>Logs now how many failures <see cref="OnError.LogFirst"/> has left out. Call it before you close the log.</summary>
    public void FlushLog() => Rule.Flush(isAsked: true);
}
