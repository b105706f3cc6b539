using System.Diagnostics;

namespace Unfazed;

/// <summary>
/// The one way of a judged failure: label, policy, record, handlers, ledger, budget. Only the terminal's thread walks it, so handlers
/// never overlap. A run makes this at its first failure.
/// </summary>
internal sealed class Settlement(PipelineRun run, Keeping keeping)
{
    private Exception? _thrown;
    private Failure? _thrownFor;
    private bool _thrownWasCounted;

    public FailureRecord Record { get; } = new(keeping);

    public Leftovers Leftovers { get; } = new();

    [StackTraceHidden]
    public void Settle(Fault fault)
    {
        var failure = React(fault);
        try
        {
            foreach (var handler in run.Settings.FailureHandlers)
            {
                var finished = handler(failure, default);
                Debug.Assert(finished.IsCompletedSuccessfully, "A sync pipeline has no async handler.");
            }
        }
        catch (Exception e) when (NoteBrokenHandler(e, failure))
        {
        }

        Conclude(fault);
    }

    public async ValueTask SettleAsync(Fault fault)
    {
        var failure = React(fault);
        try
        {
            foreach (var handler in run.Settings.FailureHandlers)
            {
                await handler(failure, run.Tokens.ForHandlers).ConfigureAwait(false);
            }
        }
        catch (Exception e) when (run.Tokens.FiredCaller is { CanBeCanceled: true } fired && run.Tokens.HidesCaller(e))
        {
            Leftovers.AddAsContext(failure.Exception);
            run.LeaveAttached(new(StoredException.Caught(e), reaction: null), asContext: true);
            throw new OperationCanceledException(fired);
        }
        catch (Exception e) when (NoteBrokenHandler(e, failure))
        {
        }

        Conclude(fault);
    }

    public void CheckBudget()
    {
        if (run.Settings.Budget?.Overrun(Record.Count, run.Ledger.FailedItems, run.Ledger.ItemsRead) is { } reason)
        {
            throw new TooManyFailuresException(reason, run.Report());
        }
    }

    /// <summary>Remembers the item that an exception is leaving for. Always false, so that a filter can do it in passing.</summary>
    public bool NoteThrow(Exception thrown, Failure failure, bool wasCounted)
    {
        _thrown = thrown;
        _thrownFor = run.IsCancellation(thrown) ? null : failure;
        _thrownWasCounted = wasCounted;
        return false;
    }

    public Failure? EndedBy(Exception? ending) => ReferenceEquals(ending, _thrown) ? _thrownFor : null;

    /// <summary>Whether the policy has counted the failure behind this exception in its metrics.</summary>
    public bool HasCounted(Exception ending) => ReferenceEquals(ending, _thrown) && _thrownWasCounted;

    public void AttachTo(Exception ending)
    {
        Record.ToList()?.AttachTo(ending);
        Leftovers.AttachTo(ending);
    }

    [StackTraceHidden]
    private Failure React(Fault fault)
    {
        var ticket = fault.Ticket ?? throw fault.Error.Throw();
        var failure = new Failure(ticket.Index, ticket.Item, fault.Error);
        if (fault.Reaction is not { } reaction)
        {
            NoteThrow(fault.Exception, failure, wasCounted: false);
            throw fault.Error.Throw();
        }

        run.Ledger.MarkFailed(ticket);
        run.Watchers?.Failed(failure);
        failure = Labelled(failure);
        try
        {
            run.Call.React(reaction, fault.Error, new(failure.Index, Label: failure.Label, Operation: run.Settings.Operation));
        }
        catch (Exception e) when (NoteThrow(e, failure, wasCounted: true))
        {
        }

        Record.Add(failure);
        return failure;
    }

    private Failure Labelled(Failure failure)
    {
        try
        {
            return run.Settings.Label is { } label
                ? new(failure.Index, failure.Item, failure.Error) { Label = label(failure.Item) }
                : failure;
        }
        catch (Exception e) when (NoteBrokenHandler(e, failure, wasCounted: false))
        {
            throw;
        }
    }

    // Only now, so that ResumeAt never passes an item whose dead letter is unwritten.
    private void Conclude(Fault fault)
    {
        fault.Ticket!.Release();
        CheckBudget();
    }

    private bool NoteBrokenHandler(Exception thrown, Failure failure, bool wasCounted = true)
    {
        Leftovers.AddAsContext(failure.Exception);
        return NoteThrow(thrown, failure, wasCounted);
    }
}
