using System.Diagnostics;

namespace Unfazed;

/// <summary>
/// One run of a pipeline, sync or async. Any thread may judge a failure, leave one behind or stop the run. The rest belongs to the
/// terminal's thread.
/// </summary>
internal sealed partial class PipelineRun
{
    private readonly long _startedAt = Timeline.Now;
    private readonly Keeping _keeping;
    private RunLife _life;
    private Settlement? _settlement;

    public PipelineRun(ErrorPolicy policy, RunSettings settings, Keeping keeping, bool isAsync)
    {
        Policy = policy;
        Settings = settings;
        Tokens = RunTokens.For(settings, isAsync);
        Ledger = new(settings.FirstIndex);
        Watchers = RunWatchers.Of(this);
        CatchesEverything = isAsync;
        IsWatched = settings.Progress.Length > 0 || settings.Budget is { HasRate: true };
        _keeping = settings.Budget is { HasCount: true } ? Keeping.AllFailures
            : keeping == Keeping.Exceptions && settings is not { Progress: [], EndHandlers: [], Budget: null } ? Keeping.FirstFailures
            : keeping;
    }

    public ErrorPolicy Policy { get; }

    public PolicyCall Call => new(Policy) { StartedAt = _startedAt };

    public RunSettings Settings { get; }

    public RunTokens Tokens { get; }

    public Ledger Ledger { get; }

    public RunWatchers? Watchers { get; }

    /// <summary>Whether <see cref="Proceed"/> must be called after every item, and not only after a failure.</summary>
    public bool IsWatched { get; }

    /// <summary>A failure must be caught to cross a thread or an await. Otherwise one that the policy does not handle is not.</summary>
    public bool CatchesEverything { get; set; }

    public bool IsStopRequested => Tokens.Fired.CanBeCanceled;

    private Settlement Settlement => _settlement ?? Interlocked.CompareExchange(ref _settlement, new(this, _keeping), null) ?? _settlement;

    public Report Report(int maxFailures = int.MaxValue)
    {
        var (succeeded, _, resumeAt) = Ledger.Count(endedQuietly: _life.State == RunState.Ended && Ending is null);
        return new(succeeded, _settlement?.Record.ToList(maxFailures))
        {
            ResumeAt = resumeAt,
            EndedBy = _life.State == RunState.Ended ? _settlement?.EndedBy(Ending) : null,
        };
    }

    /// <summary>The terminal asks before each step. False if the caller has cancelled.</summary>
    public bool Proceed()
    {
        if (IsWatched)
        {
            _settlement?.CheckBudget();
            Watchers?.ReportProgressIfDue();
        }

        return !Tokens.FiredCaller.CanBeCanceled;
    }

    /// <summary>The source asks before each read.</summary>
    public bool MayRead()
    {
        if (Tokens.FiredStopReading.CanBeCanceled)
        {
            _life.Drain();
        }

        return _life.State == RunState.Running && !IsStopRequested;
    }

    /// <summary>Settles what a step has brought to the terminal. False if the run is stopping.</summary>
    [StackTraceHidden]
    public bool Accept(Piece piece)
    {
        if (piece.Fault is not { } fault)
        {
            piece.Ticket?.Finish();
            return true;
        }

        if (IsEffectOfStopping(fault))
        {
            Leave(fault);
            return false;
        }

        Settlement.Settle(fault);
        return true;
    }

    /// <inheritdoc cref="Accept"/>
    public ValueTask<bool> AcceptAsync(Piece piece)
    {
        return piece.Fault is { } fault && !IsEffectOfStopping(fault) ? SettleAsync(fault) : new(Accept(piece));

        async ValueTask<bool> SettleAsync(Fault fault)
        {
            await Settlement.SettleAsync(fault).ConfigureAwait(false);
            return true;
        }
    }

    /// <summary>Asks the policy, once and where the failure happened.</summary>
    public Fault Judge(StoredException error, bool isCovered)
    {
        var deciding = Tokens.Deciding(error.Exception!);
        bool isRequestedStop = deciding.IsCancellationRequested && Interruption.IsCancellation(error.Exception!, deciding);

        // The caller's own cancellation may be named by For. That which the run causes in its workers may not.
        var reaction = isCovered && !(isRequestedStop && Tokens.CanStop) ? Call.Match(error, deciding) : null;
        return new(error, reaction) { IsCovered = isCovered, IsRequestedStop = isRequestedStop };
    }

    /// <summary>For a filter: judges an item's exception, and gives null if it should not be caught.</summary>
    public Fault? Catch(Exception exception, bool isCovered, long index, object? item)
    {
        var fault = Judge(StoredException.Given(exception), isCovered);
        if (fault.Reaction is not null || CatchesEverything)
        {
            return fault;
        }

        Settlement.NoteThrow(exception, new(index, item, fault.Error), wasCounted: false);
        return null;
    }

    public bool IsCancellation(Exception exception) => Interruption.IsCancellation(exception, Tokens.Deciding(exception));

    // Whatever made the run stop is thrown, and not what the stopping led to.
    private bool IsEffectOfStopping(Fault fault) =>
        fault.EndsRun && fault != _life.Cause
            && (Tokens.CanStop ? IsStopRequested : fault.IsRequestedStop && Tokens.HidesCaller(fault.Exception));
}
