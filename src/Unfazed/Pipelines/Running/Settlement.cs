using System.Diagnostics;

namespace Unfazed;

/// <summary>
/// The one way of a judged failure: label, policy, record, handlers, ledger, budget. Only the terminal's thread walks it, so handlers
/// never overlap. A run makes this at its first failure.
/// </summary>
internal sealed class Settlement(PipelineRun run, Keeping keeping)
{
    private readonly CallRules? _handlerRules = CallRules.ForHandlers(run);

    public FailureRecord Record { get; } = new(keeping);

    public Leftovers Leftovers { get; } = new(run);

    public BudgetTally? Budget { get; } = run.Settings.Budget is { } budget ? new(budget, run) : null;

    public async ValueTask SettleAsync(Fault fault)
    {
        Ambient.Switch(fault.Context);
        var failure = React(fault);
        try
        {
            foreach (var handler in run.Settings.FailureHandlers)
            {
                if (_handlerRules is null)
                {
                    await handler(failure, run.Tokens.ForHandlers).ConfigureAwait(false);
                }
                else if (!await RepeatAsync(handler, failure).ConfigureAwait(false))
                {
                    return;
                }
            }
        }
        catch (Exception e) when (run.Tokens.FiredCaller is { CanBeCanceled: true } fired && run.Tokens.NamesAnInnerToken(e))
        {
            Leftovers.AttachOnly(failure.Exception);
            Leftovers.AttachOnly(new Fault(StoredException.Caught(e), reaction: null, FaultKind.RequestedStop));
            throw new OperationCanceledException(fired);
        }
        catch (Exception e) when (NoteBrokenHandler(e, failure, isCounted: true))
        {
        }

        fault.Context = ExecutionContext.Capture();

        // Only now, so that ResumeAt never passes an item whose dead letter is unwritten.
        fault.Ticket!.Release();
        CheckBudget();
    }

    /// <summary>A run that is already ending for another reason keeps that one.</summary>
    public void CheckBudget()
    {
        if (!run.Life.IsCutShort && Budget?.Overrun(Record.Count) is { } reason)
        {
            var overrun = new TooManyFailuresException(reason, run.Report() with { Status = RunStatus.Failed });
            run.Life.Expect(new(overrun, IsCancellation: false, IsCounted: true));
            throw overrun;
        }
    }

    public void AttachTo(Exception ending)
    {
        Record.ToList()?.AttachTo(ending);
        Leftovers.AttachTo(ending);
    }

    private ValueTask<bool> RepeatAsync(Func<Failure, CancellationToken, ValueTask> handler, Failure failure) =>
        _handlerRules!.RepeatOrThrowAsync(() => handler(failure, run.Tokens.ForHandlers));

    [StackTraceHidden]
    private Failure React(Fault fault)
    {
        var ticket = fault.Ticket;
        var failure = ticket is null ? null : new Failure(ticket.Index, ticket.Item, fault.Error);
        if (fault.Kind == FaultKind.Failure)
        {
            ticket?.NoteFailure(fault.Exception);
        }

        if (failure is null || fault.Reaction is not { } reaction)
        {
            run.Life.Expect(new(fault.Exception, IsCancellation: fault.Kind != FaultKind.Failure, failure));
            throw fault.Error.Throw();
        }

        if (run.Ledger.MarkFailed(ticket!.Root))
        {
            Budget?.Add(fault);
        }

        run.Watchers?.Failed(failure);
        failure = Labelled(failure);
        try
        {
            run.Call.React(reaction, fault.Error, new(failure.Index, Label: failure.Label, Operation: run.Settings.Operation));
        }
        catch (Exception e) when (NoteThrowOfPolicy(e, fault, failure))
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
        catch (Exception e) when (NoteBrokenHandler(e, failure, isCounted: false))
        {
            throw;
        }
    }

    // These two are always false, so that a filter can do it in passing.
    private bool NoteThrowOfPolicy(Exception thrown, Fault fault, Failure failure)
    {
        bool isAboutFault = ReferenceEquals(thrown, fault.Exception) || thrown.IsCausedBy(fault.Exception);
        bool isCancellation = (fault.Kind != FaultKind.Failure || !isAboutFault) && run.Life.IsCallersCancellation(thrown);
        run.Life.Expect(new(thrown, isCancellation, failure, IsCounted: true));
        return false;
    }

    private bool NoteBrokenHandler(Exception thrown, Failure failure, bool isCounted)
    {
        Leftovers.AttachOnly(failure.Exception);
        run.Life.Expect(new(thrown, run.Life.IsCallersCancellation(thrown), failure, isCounted));
        return false;
    }
}
