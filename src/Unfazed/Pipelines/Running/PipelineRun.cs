namespace Unfazed;

/// <summary>
/// One run of a pipeline, sync or async. Any thread may judge a failure, leave one behind or stop the run. The rest belongs to the
/// terminal's thread.
/// </summary>
internal sealed partial class PipelineRun
{
    private readonly long _startedAt = Timeline.Now;
    private readonly long _startTimestamp;
    private readonly Keeping _keeping;
    private Settlement? _settlement;
    private Pulse? _pulse;
    private Dictionary<object, CallRules>? _laneRules;

    public PipelineRun(ErrorPolicy policy, RunSettings settings, Keeping keeping, bool isAsync)
    {
        Policy = policy;
        Settings = settings;
        IsAsync = isAsync;
        _startTimestamp = settings.Clock.GetTimestamp();
        Tokens = RunTokens.For(settings, isAsync);
        Life = new(Tokens);
        Ledger = new(settings.FirstIndex) { IsShared = settings.IsConcurrent };
        Outage = settings.Outage is null ? null : new(this, settings.Outage);
        Timed = settings.Progress.Length > 0 || settings.HasCheckpoint ? new(this) : null;
        Watchers = RunWatchers.Of(this);
        CatchesEverything = isAsync;
        ReadsAhead = settings.IsConcurrent;
        IsolatesItems = isAsync || settings.RepeatsCalls || settings.OverlapsSource;
        _keeping = keeping == Keeping.AllFailures ? keeping
            : settings.Budget is { MaxCount: < long.MaxValue } ? Keeping.BudgetedFailures
            : settings is { Progress: [], EndHandlers: [], Budget: null } ? keeping
            : Keeping.FirstFailures;
    }

    public ErrorPolicy Policy { get; }

    public PolicyCall Call => new(Policy) { StartedAt = _startedAt };

    public RunSettings Settings { get; }

    public bool IsAsync { get; }

    public RunTokens Tokens { get; }

    public RunLife Life { get; }

    public Ledger Ledger { get; }

    public Outage? Outage { get; }

    public TimedWork? Timed { get; }

    public RunWatchers? Watchers { get; }

    public Pulse Pulse => _pulse ?? Interlocked.CompareExchange(ref _pulse, new(this), null) ?? _pulse;

    public Leftovers Leftovers => Settlement.Leftovers;

    /// <summary>Whether the terminal must look at the run after every item, and not only after a failure.</summary>
    public bool IsWatched => Timed is not null || Settings.Budget is { Rates.Length: > 0 };

    /// <summary>A failure must be caught to cross a thread or an await. Otherwise one that the policy does not handle is not.</summary>
    public bool CatchesEverything { get; set; }

    /// <summary>Whether the source is read before a sequential run would.</summary>
    public bool ReadsAhead { get; set; }

    /// <summary>Whether each item has its own ambient state. In a plain sync run it carries over, as in a <c>foreach</c>.</summary>
    public bool IsolatesItems { get; set; }

    /// <summary>How many items the source had, if that is fewer than <c>StartAt</c> passes over.</summary>
    public long? SourceEndedBeforeStart { get; set; }

    /// <summary>Whether no call may start any more.</summary>
    public bool IsStopping => Life.State >= RunState.StoppingEarly || Tokens.Fired.CanBeCanceled;

    /// <summary>For a loop over many items: whether a token or a timer has fired, so that it must come back to the terminal.</summary>
    public bool WantsAttention => Timed is { HasTicked: true } || Tokens.FiredCaller.CanBeCanceled || Tokens.FiredStopReading.CanBeCanceled;

    /// <summary>The most items that such a loop may run without that.</summary>
    public long ItemsBeforeNextLook => Timed is { MustBePolled: true } ? 1 : _settlement?.Budget?.ItemsBeforeNextCheck ?? long.MaxValue;

    private Settlement Settlement => _settlement ?? Interlocked.CompareExchange(ref _settlement, new(this, _keeping), null) ?? _settlement;

    public Report Report(int maxFailures = int.MaxValue)
    {
        var (succeeded, _, pending, resumeAt) = Ledger.Count(endedQuietly: Life is { HasEnded: true, Verdict: null });
        return new(succeeded, _settlement?.Record.ToList(maxFailures))
        {
            ResumeAt = resumeAt,
            Pending = pending,
            Elapsed = Settings.Clock.GetElapsedTime(_startTimestamp),
            EndedBy = Life.HasEnded ? Life.Verdict?.EndedBy : null,
            SourceEndedBeforeStart = SourceEndedBeforeStart,
            Status = Life switch
            {
                { HasEnded: false } => Outage is { IsPaused: true } ? RunStatus.Paused : RunStatus.Running,
                { Verdict.IsCancellation: true } => RunStatus.Cancelled,
                { Verdict: not null } => RunStatus.Failed,
                _ => Life.WasReadToEnd && pending == 0 ? RunStatus.Completed : RunStatus.Stopped,
            },
        };
    }

    /// <summary>What a progress report would say, cheaply and with no look at the clock.</summary>
    public (long Settled, long Pending, long Failed, bool IsPaused) Standing()
    {
        var (_, settled, pending, _) = Ledger.Count();
        return (settled, pending, _settlement?.Record.Count ?? 0, Outage is { IsPaused: true });
    }

    /// <summary>The terminal asks before each step. False if the caller has cancelled, or timed work has failed.</summary>
    public ValueTask<bool> ProceedAsync()
    {
        _settlement?.CheckBudget();
        return Timed?.Poll() is true ? RunTimedWorkAsync() : new(MayProceed());

        async ValueTask<bool> RunTimedWorkAsync()
        {
            await Timed.RunDueAsync(isAfterStep: true).ConfigureAwait(false);
            return MayProceed();
        }
    }

    /// <summary>The source asks before each read.</summary>
    public bool MayRead()
    {
        if (Tokens.FiredStopReading.CanBeCanceled)
        {
            Life.MoveOn(RunState.Draining);
        }

        return Life.State == RunState.Running && !Tokens.Fired.CanBeCanceled;
    }

    /// <summary>Settles what a step has brought to the terminal. False if the run is stopping.</summary>
    public ValueTask<bool> AcceptAsync(Piece piece)
    {
        if (piece.Fault is not { } fault)
        {
            piece.Ticket?.Finish();
            return new(true);
        }

        if (fault.Kind == FaultKind.Abandoned || CameOfStopping(fault))
        {
            Leftovers.Add(fault);
            return new(fault.Kind == FaultKind.Abandoned && !IsStopping);
        }

        return Settlement.SettleAsync(fault).WithResult();
    }

    /// <summary>The same in a sync run, where what a handler does to the ambient state may last.</summary>
    public bool Accept(Piece piece)
    {
        bool goesOn = AcceptAsync(piece).Wait();
        KeepAmbientStateOf(piece.Fault);
        return goesOn;
    }

    /// <summary>Makes an item's ambient state current, and keeps what is done to it from other items.</summary>
    public Ambient EnterItem(ExecutionContext? context) => IsolatesItems ? Ambient.Enter(context) : default;

    /// <summary>The ambient state that must travel with the present item.</summary>
    public ExecutionContext? CaptureItem() => IsolatesItems ? ExecutionContext.Capture() : null;

    /// <summary>Asks the policy, once and where the failure happened.</summary>
    public Fault Judge(StoredException error, bool isCovered)
    {
        var deciding = Tokens.Deciding(error.Exception!);
        var kind = !Interruption.IsCancellation(error.Exception!, deciding) ? FaultKind.Failure
            : deciding.IsCancellationRequested ? FaultKind.RequestedStop
            : FaultKind.ForeignCancellation;

        // The caller's own cancellation may be named by For. That which the run causes in its workers may not.
        var reaction = isCovered && !(kind == FaultKind.RequestedStop && Tokens.CanStop) ? Call.Match(error, deciding) : null;
        return new(error, reaction, kind) { IsCovered = isCovered };
    }

    /// <summary>For a filter: judges an item's exception, and gives null if it should not be caught.</summary>
    public Fault? Catch(Exception exception, bool isCovered, Ticket ticket) =>
        Catch(exception, isCovered, ticket.Index, ticket.Item, ticket);

    /// <summary>The same for an item that may have no ticket yet.</summary>
    public Fault? Catch(Exception exception, bool isCovered, long index, object? item, Ticket? ticket = null)
    {
        var fault = Judge(StoredException.Given(exception), isCovered && !IsOutage(exception));
        if (fault.Reaction is not null || CatchesEverything)
        {
            return fault;
        }

        if (fault.Kind == FaultKind.Failure)
        {
            ticket?.NoteFailure(exception);
        }

        Life.Expect(new(exception, IsCancellation: fault.Kind != FaultKind.Failure, new(index, item, fault.Error)));
        return null;
    }

    /// <summary>For work that cannot be repeated. An outage there must end the run, since the policy would reject a good item.</summary>
    public bool IsOutage(Exception exception) => Outage is not null && Outage.Matches(exception) is not false;

    /// <summary>The rules of a parallel stage, which all its lanes share.</summary>
    public CallRules RulesForLanes(object stage, Rate[] rates)
    {
        lock (Life)
        {
            _laneRules ??= [];
            return _laneRules.TryGetValue(stage, out var rules) ? rules : _laneRules[stage] = new(this, Caller.Lane, rates);
        }
    }

    private void KeepAmbientStateOf(Fault? settled) => Ambient.Switch(IsolatesItems ? null : settled?.Context);

    private bool MayProceed() => !Tokens.FiredCaller.CanBeCanceled && Life.Cause is not { Ticket: null };

    // Whatever made the run stop is thrown, and not what the stopping led to.
    private bool CameOfStopping(Fault fault) => fault.EndsRun && fault != Life.Cause
        && (Tokens.CanStop || Life.Cause is not null
            ? IsStopping
            : fault.Kind == FaultKind.RequestedStop && Tokens.NamesAnInnerToken(fault.Exception));
}
