namespace Unfazed;

// How a run ends: the terminal takes its last step or throws, closes the feeds, which leave their failures here, and then finishes.
internal sealed partial class PipelineRun
{
    private StoredException _thrownWhileEnding;

    /// <summary>The terminal has taken its last step, and no exception is leaving it.</summary>
    public void AfterLastStep()
    {
        Life.Acquit();
        NoticeCancellation();

        // Successes that finished on a worker may have brought the run to where its failure rate counts.
        _settlement?.CheckBudget();
    }

    /// <summary>Cancels the work in flight. The first <paramref name="cause"/> is the failure that will be thrown.</summary>
    public void Stop(Fault? cause = null)
    {
        if (cause is not null)
        {
            NoticeCancellation();
        }

        Life.MoveOn(cause is null ? RunState.StoppingEarly : RunState.StoppingForFailure, cause);
        try
        {
            Tokens.StopWork();
        }
        catch (AggregateException fromCallbacks)
        {
            foreach (var exception in fromCallbacks.Flatten().InnerExceptions)
            {
                Leftovers.AddCaught(exception, ticket: null);
            }
        }

        _pulse?.Beat();
    }

    /// <summary>For an exception that was just caught from work which belongs to no item, on any thread.</summary>
    public void StopFor(Exception exception)
    {
        var fault = Judge(StoredException.Caught(exception), isCovered: false);
        Leftovers.Add(fault);
        Stop(fault.Kind == FaultKind.RequestedStop && !Tokens.FiredCaller.CanBeCanceled ? null : fault);
    }

    /// <summary>Call once, after the feeds are closed. It throws only if no exception is on its way out already.</summary>
    public async ValueTask FinishAsync()
    {
        Timed?.Stop();
        while (Life.Verdict is null && _settlement?.Leftovers.TakeNext() is { } fault)
        {
            await AttemptAsync(static (run, fault) => run.Settlement.SettleAsync(fault), fault).ConfigureAwait(false);
            KeepAmbientStateOf(fault);
        }

        if (Life is { Verdict: null, State: RunState.StoppingForCaller })
        {
            Attempt(static token => token.ThrowIfCancellationRequested(), Tokens.FiredCaller);
        }

        foreach (var job in Timed?.Jobs ?? [])
        {
            await AttemptAsync(static (_, job) => job.FinishAsync(), job).ConfigureAwait(false);
        }

        Conclude();
    }

    /// <summary>Takes one step of the ending. If it throws, the others are still taken.</summary>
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

    private async ValueTask AttemptAsync<T>(Func<PipelineRun, T, ValueTask> step, T argument)
    {
        try
        {
            await step(this, argument).ConfigureAwait(false);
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
            Life.MoveOn(RunState.StoppingForCaller);
        }
    }

    private void KeepThrown(Exception exception)
    {
        if (Life.Verdict is null)
        {
            Life.Judge(exception);
            _thrownWhileEnding = StoredException.Caught(exception);
        }
        else
        {
            Leftovers.AttachOnly(exception);
        }
    }

    private void Conclude()
    {
        Outage?.Close();
        if (_settlement is not null)
        {
            Attempt(static policy => policy.Rule.Flush(), Policy);
        }

        Life.HasEnded = true;
        var report = Watchers is null ? default : Report();
        Watchers?.End(report);
        _pulse?.Dispose();
        Tokens.Dispose();
        if (Life.Verdict is { } verdict)
        {
            if (verdict is { IsCancellation: false, IsCounted: false })
            {
                Telemetry.CountFailure(verdict.Exception, Settings.Operation);
            }

            _settlement?.AttachTo(verdict.Exception);
        }

        Watchers?.EndTelemetry(report);
        if (_thrownWhileEnding.Exception is not null)
        {
            throw _thrownWhileEnding.Throw();
        }
    }
}
