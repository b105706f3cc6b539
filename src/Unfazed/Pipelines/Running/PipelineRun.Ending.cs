using System.Diagnostics;

namespace Unfazed;

// How a run ends: the terminal notes why, closes the feeds, which leave their failures here, and then calls Finish.
internal sealed partial class PipelineRun
{
    private StoredException _thrownWhileEnding;

    public Exception? Ending => _life.Ending;

    /// <summary>Whether the caller will get an exception.</summary>
    public bool IsCutShort => _life.IsCutShort;

    /// <summary>A filter, always false, that notes the exception which is leaving the terminal.</summary>
    public bool NoteEnding(Exception exception)
    {
        _life.Ending = exception;
        return false;
    }

    /// <summary>Withdraws what <see cref="NoteEnding"/> saw: see <see cref="ExceptionFilter.Note"/>.</summary>
    public void NoteSurvival() => _life.Ending = null;

    /// <summary>The terminal has taken its last step.</summary>
    public void NoteLastStep()
    {
        NoteSurvival();
        NoticeCancellation();

        // Successes that finished on a worker may have brought the run to where its failure rate counts.
        if (IsWatched && !IsCutShort)
        {
            _settlement?.CheckBudget();
        }
    }

    /// <summary>Cancels the work in flight. The first <paramref name="cause"/> is the failure that will be thrown.</summary>
    public void Stop(Fault? cause = null)
    {
        if (cause is not null)
        {
            NoticeCancellation();
        }

        _life.Stop(cause is null ? RunState.StoppingEarly : RunState.StoppingForFailure, cause);
        try
        {
            Tokens.StopWork();
        }
        catch (AggregateException fromCallbacks)
        {
            LeaveCallbackFailures(fromCallbacks);
        }
    }

    public void LeaveCallbackFailures(AggregateException fromCallbacks)
    {
        foreach (var exception in fromCallbacks.Flatten().InnerExceptions)
        {
            Leave(exception, ticket: null);
        }
    }

    /// <summary>For an exception that was just caught while closing. The policy covers it if it belongs to an item.</summary>
    public void Leave(Exception exception, Ticket? ticket)
    {
        var fault = Judge(StoredException.Caught(exception), isCovered: ticket is not null);
        fault.Ticket = ticket?.Hold();
        Leave(fault);
    }

    /// <summary>Keeps a failure that will not reach the terminal, for <see cref="Finish"/>.</summary>
    public void Leave(Fault fault)
    {
        if (fault.IsRequestedStop)
        {
            LeaveAttached(fault);
        }
        else
        {
            Settlement.Leftovers.Add(fault);
        }
    }

    /// <summary>A cancellation that was asked for is no failure, but a retry or a scope may have attached real ones to it.</summary>
    public void LeaveAttached(Fault cancellation, bool asContext = false)
    {
        foreach (var (attached, wasRetried) in Interruption.AttachedFailures(cancellation.Exception))
        {
            if (asContext || wasRetried)
            {
                LeaveAsContext(attached);
                continue;
            }

            var fault = Judge(StoredException.Given(attached), cancellation.IsCovered);

            // The cancelled work keeps its own hold, since the item is not finished.
            fault.Ticket = cancellation.Ticket?.Hold();
            Settlement.Leftovers.Add(fault);
        }
    }

    /// <inheritdoc cref="Leftovers.AddAsContext"/>
    public void LeaveAsContext(Exception exception) => Settlement.Leftovers.AddAsContext(exception);

    /// <summary>Call once, after the feeds are closed. It throws only if no exception is on its way out already.</summary>
    [StackTraceHidden]
    public void Finish()
    {
        // Most runs have nothing to account for and nobody to tell.
        if (_settlement is null && Watchers is null && !IsCutShort)
        {
            _life.End();
            return;
        }

        while (NextLeftover() is { } fault)
        {
            Attempt(Settlement.Settle, fault);
        }

        Conclude();
    }

    /// <inheritdoc cref="Finish"/>
    public async ValueTask FinishAsync()
    {
        try
        {
            while (NextLeftover() is { } fault)
            {
                await Settlement.SettleAsync(fault).ConfigureAwait(false);
            }
        }
        catch (Exception e)
        {
            KeepThrown(e);
        }

        Conclude();
    }

    /// <summary>Takes one step of the ending. If it throws, the others are still taken.</summary>
    [StackTraceHidden]
    public void Attempt<T>(Action<T> step, T argument)
    {
        try
        {
            step(argument);
        }
        catch (Exception e)
        {
            KeepThrown(e);
        }
    }

    private void NoticeCancellation()
    {
        if (Tokens.FiredCaller.CanBeCanceled)
        {
            _life.Stop(RunState.StoppingForCaller);
        }
    }

    private Fault? NextLeftover() => Ending is null ? _settlement?.Leftovers.TakeNext(_life.Cause, IsCutShort) : null;

    private void KeepThrown(Exception exception)
    {
        if (Ending is null)
        {
            _life.Ending = exception;
            _thrownWhileEnding = StoredException.Caught(exception);
        }
        else
        {
            LeaveAsContext(exception);
        }
    }

    [StackTraceHidden]
    private void Conclude()
    {
        if (Ending is null && _life.State == RunState.StoppingForCaller)
        {
            Attempt(static token => token.ThrowIfCancellationRequested(), Tokens.FiredCaller);
        }

        if (_settlement is not null)
        {
            Attempt(static policy => policy.Rule.Flush(), Policy);
        }

        _life.End();
        var report = Watchers is null ? default : Report();
        Watchers?.End(report);
        Tokens.Dispose();
        if (Ending is { } ending)
        {
            CountEnding(ending);
            _settlement?.AttachTo(ending);
        }

        Watchers?.EndTelemetry(report);
        if (_thrownWhileEnding.Exception is not null)
        {
            throw _thrownWhileEnding.Throw();
        }
    }

    private void CountEnding(Exception ending)
    {
        if (ending is not TooManyFailuresException && !IsCancellation(ending) && _settlement?.HasCounted(ending) is not true)
        {
            Telemetry.CountFailure(ending, Settings.Operation);
        }
    }
}
