using System.Diagnostics;
using System.Runtime.CompilerServices;

namespace Unfazed;

/// <summary>
/// One call or run under a policy. Create it before the work starts, then write
/// <c>catch (Exception e) when (call.Match(e) is { } reaction) { call.React(reaction, e); }</c>. Thread-safe.
/// </summary>
internal readonly struct PolicyCall(ErrorPolicy policy, CancellationToken token = default)
{
    public long StartedAt { get; init; } = Timeline.Now;

    public CancellationToken Token => token;

    /// <summary>
    /// Null if the exception must go on untouched, as it must when a nested use of this policy has already dealt with it.
    /// </summary>
    public Reaction? Match(Exception exception, CancellationToken deciding) =>
        !PolicyThrows.HasThrownSince(exception, policy, StartedAt)
        && policy.Rule.Match(exception, deciding) is { OnlyThrows: false } reaction
            ? reaction
            : null;

    /// <summary>For a failure that may come from a <see cref="Result{T}"/> of this very policy, which has then reacted already.</summary>
    public Reaction? Match(StoredException failure, CancellationToken deciding) =>
        failure.IsHandledBy(policy) ? Reaction.AlreadyHandled : Match(failure.Exception!, deciding);

    public Reaction? Match(Exception exception) => Match(exception, token);

    public Reaction? Match(StoredException failure) => Match(failure, token);

    /// <summary>
    /// For the fault of a task that began before this call did, just after the task has restored its trace. Time cannot tell whether
    /// the policy threw it inside the task or after an earlier await of it, but the trace has a frame for each throw inside.
    /// </summary>
    public bool WasThrownInTask(Exception fault) =>
        PolicyThrows.PoliciesBefore(fault, policy) is { } others && new StackTrace(fault).GetFrames().Count(IsThrowOfAPolicy) > others;

    /// <summary>Reacts to an exception that was just caught, and returns it for a <see cref="Result{T}"/>.</summary>
    [StackTraceHidden]
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public StoredException React(Reaction reaction, Exception exception, FailureSite site = default)
    {
        var failure = StoredException.Caught(exception);
        React(reaction, failure, site);
        return failure.HandledBy(policy);
    }

    [StackTraceHidden]
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void React(Reaction reaction, StoredException failure, FailureSite site)
    {
        ApplyReaction(reaction, failure, site);
        if (reaction.Throws)
        {
            RethrowAfterReaction(failure);
        }
    }

    /// <summary>Writes what the handlers held back, at the end of a run that returns <paramref name="report"/>.</summary>
    public Report Flush(Report report)
    {
        try
        {
            if (report.Failed > 0)
            {
                policy.Rule.Flush();
            }
        }
        catch (Exception fromLogger) when (report.AttachTo(fromLogger))
        {
        }

        return report;
    }

    /// <summary>The same for a run that <paramref name="passing"/> ends, if any. A logger's failure is suppressed on it.</summary>
    public void FlushBehind(Exception? passing)
    {
        if (passing is null)
        {
            return;
        }

        try
        {
            policy.Rule.Flush();
        }
        catch (Exception fromLogger)
        {
            passing.AddSuppressed(fromLogger);
        }
    }

    private static bool IsThrowOfAPolicy(StackFrame frame) => frame.ToString() is var name
        && (name.Contains(nameof(ApplyReaction), StringComparison.Ordinal)
            || name.Contains(nameof(RethrowAfterReaction), StringComparison.Ordinal));

    [StackTraceHidden]
    [MethodImpl(MethodImplOptions.NoInlining)] // IsThrowOfAPolicy looks for this frame.
    private void ApplyReaction(Reaction reaction, StoredException failure, FailureSite site)
    {
        var scope = reaction.Handler is null
            ? null
            : new HandlerScope(failure.Exception!, StartedAt, itemsOf: site.Index is null ? null : policy.Identity);
        try
        {
            reaction.Apply(failure, site);
        }
        catch (Exception thrown) when (NoteThrow(thrown, scope))
        {
        }

        scope?.Dispose();
    }

    // Not part of ApplyReaction, since a frame that has a filter costs a throw more.
    [StackTraceHidden]
    [MethodImpl(MethodImplOptions.NoInlining)] // IsThrowOfAPolicy looks for this frame.
    private void RethrowAfterReaction(StoredException failure)
    {
        PolicyThrows.Add(failure.Exception!, policy);
        failure.Captured?.Throw();
        throw failure.Throw();
    }

    // Always false. The scope ends here and not in a finally block, which would run only after the callers' filters.
    private bool NoteThrow(Exception thrown, HandlerScope? scope)
    {
        scope?.Dispose();
        PolicyThrows.Add(thrown, policy);
        return false;
    }
}
