namespace Unfazed;

/// <summary>Who makes the calls that some rules are for.</summary>
internal enum Caller
{
    Stage,

    /// <summary>A stage after <c>InParallel</c>, on a pool thread.</summary>
    Lane,

    /// <summary>A source's fetch of a page.</summary>
    Fetch,

    /// <summary>A source's wait for a message, which may take for ever.</summary>
    Receive,

    /// <summary>A failure handler or a checkpoint. It must still run while the run winds down.</summary>
    Handler,
}

internal enum Turn
{
    Start,
    Wait,
    Abandon,
}

/// <summary>
/// Answers two questions for one stage, the same in sync, parallel and async runs: may a call start now, and is a call that failed to
/// be made again? Thread-safe.
/// </summary>
internal sealed partial class CallRules
{
    private readonly PipelineRun _run;
    private readonly Caller _caller;
    private readonly Service? _service;
    private readonly Retry? _retry;
    private readonly Throttle[] _throttles;
    private readonly Lock _gate;
    private volatile bool _hasAbandoned;

    public CallRules(PipelineRun run, Caller caller, params Rate[] rates)
    {
        _run = run;
        _caller = caller;
        _service = run.Outage is { } outage ? new(run, outage, probesAlone: caller != Caller.Receive) : null;
        _retry = caller is Caller.Handler or Caller.Receive ? null : run.Settings.Retry;
        _throttles = Array.ConvertAll(rates, rate => new Throttle(rate, run.Settings.Clock));
        _gate = run.Outage?.Gate ?? new();
    }

    /// <summary>Then a call that has not been tried makes the best probe: one that failed may fail for a reason of its own.</summary>
    public bool IsDown => _service is { IsDown: true };

    /// <summary>Whether the run is paused for another stage. This one then does no more than is needed to bring that a probe.</summary>
    public bool IsBystander => _run.Outage is { IsPaused: true } && !IsDown && !_run.Tokens.FiredStopReading.CanBeCanceled;

    /// <summary>Null where no rule can apply.</summary>
    public static CallRules? ForHandlers(PipelineRun run) => run.Outage is null ? null : new(run, Caller.Handler);

    /// <summary>Whether a call that has not started never will. Once one is left behind, so are all, which keeps them in order.</summary>
    public bool Abandons(Attempts? attempts)
    {
        if (_caller == Caller.Handler ? _run.Life.IsCutShort || _run.Tokens.FiredCaller.CanBeCanceled : _run.IsStopping)
        {
            return true;
        }

        // A read that is not made leaves no item behind.
        bool isDraining = _run.Tokens.FiredStopReading.CanBeCanceled;
        if (_caller is Caller.Fetch or Caller.Receive)
        {
            return isDraining;
        }

        if (!_hasAbandoned && isDraining && (IsDown || attempts is { IsInOutage: true }))
        {
            _hasAbandoned = true;
            _run.Outage?.NoteLeftItem();
        }

        return _hasAbandoned;
    }

    /// <summary>Zero if the call has got its permit. Otherwise how long to wait by the run's clock, unless the pulse beats first.</summary>
    public TimeSpan TryStart(Permit permit)
    {
        lock (_gate)
        {
            var wait = _service?.TimeToStart() ?? TimeSpan.Zero;
            for (int i = 0; i < _throttles.Length && wait == TimeSpan.Zero; i++)
            {
                wait = _throttles[i].TimeToStart();
            }

            if (wait != TimeSpan.Zero)
            {
                return wait;
            }

            _service?.Start(permit);
            Array.ForEach(_throttles, static throttle => throttle.Start());
        }

        permit.StartedAt = _retry is null ? 0 : _run.Settings.RetryClock.GetTimestamp();
        permit.WasAnsweredInPart = false;
        return TimeSpan.Zero;
    }

    public void NoteSuccess(Permit permit) => _service?.NoteAnswer(permit, isSuccess: true);

    /// <summary>Gives back a permit whose call was not made, or has been judged.</summary>
    public void End(Permit permit, bool wasAnswered)
    {
        if (wasAnswered)
        {
            _service?.NoteAnswer(permit, isSuccess: false);
        }
        else
        {
            _service?.NoteNoAnswer(permit);
        }
    }

    /// <summary>The last failure of a call that has had to wait past <see cref="Retry.MaxElapsed"/>; otherwise null.</summary>
    public Fault? FailIfTooLate(Attempts? attempts) =>
        attempts is { AwaitsService: false, LastError.Exception: not null }
            && _run.Settings.RetryClock.GetElapsedTime(attempts.FirstStart) > _retry?.MaxElapsed
            ? Final(attempts.LastError, attempts, isCovered: true)
            : null;

    /// <summary>Offers a failure to the pause, then to the retry, then to the policy. Null if the call is to be made again.</summary>
    public async ValueTask<Fault?> JudgeAsync(StoredException error, Attempts attempts, Permit permit)
    {
        var exception = error.Exception!;
        if (Interruption.Is(exception, _run.Tokens.Deciding(exception))
            || (_caller > Caller.Lane && _run.Tokens.IsCausedByDrain(exception)))
        {
            End(permit, wasAnswered: false);
            LeaveBehind(attempts);
            return _run.Judge(error, isCovered: _caller <= Caller.Lane);
        }

        switch (_service is null ? false : _run.Outage!.Matches(exception))
        {
            case true:
                return JudgeOutage(error, attempts, permit);
            case null:
                return Final(error, attempts, isCovered: false);
        }

        // A probe that got no answer in time does not show that the service is back.
        if (exception is TimeoutException)
        {
            End(permit, wasAnswered: false);
        }

        try
        {
            return await RetriesAsync(error, attempts, permit).ConfigureAwait(false) ? null : Final(error, attempts, isCovered: true);
        }
        catch (Exception fromCallback)
        {
            return Final(StoredException.Caught(fromCallback), attempts, isCovered: true);
        }
    }

    /// <summary>For a call that will not be made again: its failures still help to explain an exception that ends the run.</summary>
    public void LeaveBehind(Attempts? attempts)
    {
        foreach (var failure in attempts?.Failures ?? [])
        {
            _run.Leftovers.AttachOnly(failure);
        }
    }

    private Fault? JudgeOutage(StoredException error, Attempts attempts, Permit permit)
    {
        TimeSpan? asked;
        try
        {
            asked = _run.Outage!.Settings.DelayFor?.Invoke(error.Exception!);
        }
        catch (Exception broken)
        {
            error.Exception!.AddSuppressed(broken);
            End(permit, wasAnswered: false);
            return Final(error, attempts, isCovered: false);
        }

        attempts.AddOutage(error);
        var ruling = _service!.NoteOutage(permit, attempts, error.Exception!, asked > TimeSpan.Zero ? asked : null);
        if (ruling != Service.Ruling.Wait)
        {
            return Final(error, attempts, isCovered: ruling == Service.Ruling.ToPolicy);
        }

        Telemetry.CountRetry(error.Exception);
        return null;
    }

    private async ValueTask<bool> RetriesAsync(StoredException error, Attempts attempts, Permit permit)
    {
        if (_retry is null || attempts.Count + 1 >= _retry.MaxAttempts || !_retry.Accepts(error.Exception!)
            || error.IsHandledBy(_run.Policy))
        {
            return false;
        }

        attempts.AddRetried(error, permit.StartedAt);
        if (_run.IsStopping)
        {
            return true;
        }

        var clock = _run.Settings.RetryClock;
        var elapsed = clock.GetElapsedTime(attempts.FirstStart);
        if (_retry.WithDelay(new() { Number = attempts.Count, Error = error.Exception, Elapsed = elapsed }) is not { } ended)
        {
            return false;
        }

        attempts.Rest = new(clock, ended.Delay);
        _retry.OnRetry?.Invoke(ended);
        if (_retry.OnRetryAsync is { } onRetry)
        {
            await onRetry(ended, _run.Tokens.ForLambdas).ConfigureAwait(false);
        }

        Telemetry.CountRetry(error.Exception);
        return true;
    }

    private Fault Final(StoredException error, Attempts attempts, bool isCovered)
    {
        attempts.AttachTo(error.Exception!);
        return _run.Judge(error, isCovered && _caller is not (Caller.Fetch or Caller.Handler));
    }
}
