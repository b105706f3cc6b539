namespace Unfazed.Tests.FaultInjection;

internal enum SourceKind { Array, Iterator, Pages, AsyncIterator, AsyncPages, Receive, AsyncReceive }

/// <summary>What a service makes of one value.</summary>
internal enum Fate
{
    Good,
    Bad,

    /// <summary>Fails once or twice.</summary>
    Flaky,

    /// <summary>Always looks like an outage.</summary>
    Poison,

    /// <summary>Outlasts the timeout, with a token callback that may throw.</summary>
    Slow,

    /// <summary>Fails in a way that the policy does not handle.</summary>
    Fatal,
}

internal enum Interference { None, Drain, Cancel }

/// <summary>The pipeline of one case and all that will befall it, drawn from its seed.</summary>
internal sealed class Script
{
    public static readonly TimeSpan Timeout = TimeSpan.FromSeconds(1);
    public static readonly TimeSpan AskedDelay = TimeSpan.FromMilliseconds(700);

    private readonly Random _random;
    private readonly long _salt;
    private readonly List<Stage> _stages = [];

    public Script(int seed)
    {
        _random = new(seed);
        _salt = _random.NextInt64();
        (Length, KeyCount, PageSize) = (_random.Next(OneIn(4) ? 30 : 10), 1 + _random.Next(5), 1 + _random.Next(4));
        Source = (SourceKind)_random.Next(7);
        (Pauses, AsksForDelay, IsUnordered, HasProgress, Logs) = (!OneIn(3), OneIn(4), OneIn(3), OneIn(3), OneIn(2));
        GiveUpAfter = Pauses && OneIn(4) ? TimeSpan.FromSeconds(2) : null;
        MaxAttempts = OneIn(2) ? 1 : 2 + _random.Next(2);
        (HasTimeout, HasFatalFaults, SourceSetsAmbient) = (OneIn(3), OneIn(8), Source == SourceKind.Iterator && OneIn(3));
        Window = OneIn(6) ? (_random.Next(3), 3 + _random.Next(4)) : null;
        Interference = OneIn(3) ? (Interference)(1 + _random.Next(2)) : Interference.None;
        (InterferesAtStep, InterferesAfter) = (_random.Next(4 * Length + 2), TimeSpan.FromMilliseconds(_random.Next(3000)));
        SaveEvery = TimeSpan.FromMilliseconds(OneIn(3) ? 0 : 300);
        (SourceDowntime, HandlerDowntime) = (Source is SourceKind.Array or SourceKind.Iterator or SourceKind.AsyncIterator
            ? default
            : DrawDowntime(), DrawDowntime());
        DrawStages();
        StuckItem = CanHaveStuckItem && OneIn(2) ? _random.Next(Length + 1) : null;
        SilentAt = CanFallSilent && StuckItem is null && !OneIn(3) ? _random.Next(Length + 1) : null;
    }

    public int Length { get; }

    public int KeyCount { get; }

    public int PageSize { get; }

    public SourceKind Source { get; }

    public IReadOnlyList<Stage> Stages => _stages;

    public bool Pauses { get; }

    public TimeSpan? GiveUpAfter { get; }

    public bool AsksForDelay { get; }

    /// <summary>1 if there is no retry.</summary>
    public int MaxAttempts { get; }

    public (int Count, int Within)? Window { get; }

    public bool IsUnordered { get; }

    public bool HasProgress { get; }

    public bool Logs { get; }

    public bool HasTimeout { get; }

    public bool HasFatalFaults { get; }

    public bool SourceSetsAmbient { get; }

    public TimeSpan SaveEvery { get; }

    public Downtime SourceDowntime { get; }

    public Downtime HandlerDowntime { get; }

    public Interference Interference { get; }

    /// <summary>It comes at this piece of user code, or at <see cref="InterferesAfter"/> if that is sooner.</summary>
    public int InterferesAtStep { get; }

    public TimeSpan InterferesAfter { get; }

    /// <summary>The source holds this item back until the run has caught up. A run that leaves work for the next item hangs.</summary>
    public int? SilentAt { get; }

    /// <summary>Its last call waits until all items of the other keys are finished. A run that makes those wait hangs.</summary>
    public int? StuckItem { get; }

    public bool IsAsync => Source >= SourceKind.AsyncIterator || _stages.Exists(stage => stage.IsAwaited);

    public bool IsEndless => Source >= SourceKind.Receive;

    /// <summary>Whether the books open items before the run reads them.</summary>
    public bool HoldsUnreadItems => Source is SourceKind.Array or SourceKind.Pages or SourceKind.AsyncPages;

    public bool IsParallel => _stages.Exists(stage => stage is { IsAwaited: false, Concurrency: > 1 });

    public bool IsSequential => _stages.TrueForAll(stage => stage.Concurrency == 1);

    public bool OverlapsSource => IsEndless || _stages.Exists(stage => stage.MaxWait is not null);

    public bool ReportsWhileSilent =>
        HasProgress && (OverlapsSource || _stages.Exists(stage => stage is { IsAwaited: true, Concurrency: > 1 }));

    /// <summary>Whether ambient state carries over from item to item, as in a <c>foreach</c>.</summary>
    public bool IsPlainSync => !IsAsync && !Pauses && MaxAttempts == 1 && IsSequential && !OverlapsSource
        && !_stages.Exists(stage => stage.Rate is not null || stage.Kind == StageKind.Trace);

    /// <summary>Whether every item that was read gets finished with no further one. Lanes and open chunks may wait for that.</summary>
    public bool CatchesUp => _stages.TrueForAll(stage => !stage.IsOfChunks || stage.MaxWait is not null) && !IsParallel;

    // An iterator that blocks has no token, so the run cannot end while it is silent.
    private bool CanFallSilent => CatchesUp && Source switch
    {
        SourceKind.Iterator => !HasFatalFaults && GiveUpAfter is null && Window is null && !Has(StageKind.Take),
        _ => Source == SourceKind.AsyncIterator || IsEndless,
    };

    // A stuck probe would rightly hold up all others.
    private bool CanHaveStuckItem => !Pauses && !IsParallel && Has(StageKind.Key) && !Has(StageKind.Take) && !Has(StageKind.SelectMany)
        && _stages[^1] is { Kind: StageKind.ForEach, Concurrency: > 1 }
        && _stages.SkipLast(1).All(stage => stage is { IsOfChunks: false, Concurrency: 1 });

    public bool Has(StageKind kind) => _stages.Exists(stage => stage.Kind == kind);

    public int? PlaceOf(StageKind kind) => _stages.Find(stage => stage.Kind == kind)?.Place;

    /// <summary>A number below <paramref name="count"/> that depends on neither the schedule nor earlier rolls.</summary>
    public int Roll(int count, long subject, int question)
    {
        ulong mixed = unchecked((ulong)(_salt + (subject * 1009) + question) * 0x9E3779B97F4A7C15);
        mixed = unchecked((mixed ^ (mixed >> 31)) * 0xBF58476D1CE4E5B9);
        return (int)((mixed >> 33) % (ulong)count);
    }

    public int? KeyOf(int item) => Roll(KeyCount, item, question: 100) is > 0 and var key ? key : null;

    public Fate FateOf(Value value, Stage stage) => Roll(32, value.Order, stage.Place) switch
    {
        0 or 1 or 2 => Fate.Bad,
        3 or 4 or 5 => Fate.Flaky,
        6 when GiveUpAfter is not null => Fate.Poison,
        7 or 8 when stage is { IsAwaited: true, Kind: not StageKind.SelectMany } => Fate.Slow,
        9 when HasFatalFaults => Fate.Fatal,
        _ => Fate.Good,
    };

    public override string ToString() => string.Join(", ", new[]
    {
        $"{Source} of {Length}{SourceDowntime} | {string.Join(" | ", _stages)} | handler{HandlerDowntime}",
        Pauses ? $"pauses {GiveUpAfter}{(AsksForDelay ? " as asked" : "")}" : null,
        MaxAttempts > 1 ? $"{MaxAttempts} attempts" : null,
        Window is null ? null : $"budget {Window}",
        IsUnordered ? "unordered" : null,
        HasProgress ? "progress" : null,
        HasTimeout ? "timeout" : null,
        Has(StageKind.Checkpoint) ? $"saves every {SaveEvery.TotalMilliseconds}" : null,
        Interference == Interference.None ? null : $"{Interference}",
        SilentAt is null ? null : $"silent at {SilentAt}",
        StuckItem is null ? null : $"stuck at {StuckItem}",
    }.OfType<string>());

    private bool OneIn(int count) => _random.Next(count) == 0;

    private Downtime DrawDowntime()
    {
        bool mayLast = GiveUpAfter is not null || Interference != Interference.None;
        return !Pauses || !OneIn(3) ? default
            : mayLast && OneIn(4) ? new(_random.Next(6), Downtime.ForEver, Recurs: false)
            : new(_random.Next(6), 1 + _random.Next(7), Recurs: OneIn(3));
    }

    private void DrawStages()
    {
        bool staysSync = Source < SourceKind.AsyncIterator && OneIn(2);
        for (int count = _random.Next(6); _stages.Count < count;)
        {
            var kind = _random.Next(16) switch
            {
                < 8 and var call => (StageKind)(call % 6),
                < 11 => StageKind.Key,
                < 14 => StageKind.Checkpoint,
                14 => StageKind.Trace,
                _ => StageKind.Take,
            };
            _stages.Add(DrawStage(kind >= StageKind.Key && Has(kind) ? StageKind.Select : kind, staysSync));
        }

        StageKind[] terminals =
            [StageKind.ForEach, StageKind.ForEach, StageKind.ForEach, StageKind.ChunkForEach, StageKind.ChunkBind, StageKind.Loop];
        _stages.Add(DrawStage(terminals[_random.Next(terminals.Length)], staysSync));
    }

    private Stage DrawStage(StageKind kind, bool staysSync)
    {
        var stage = new Stage(_stages.Count, kind);
        if (!stage.IsCall)
        {
            return kind switch
            {
                StageKind.Checkpoint => stage with { IsAwaited = !staysSync && OneIn(2), Downtime = DrawDowntime() },
                StageKind.Take => stage with { Size = _random.Next(8) },
                _ => stage,
            };
        }

        bool isAwaited = !staysSync && kind != StageKind.Bind && (!OneIn(4) || (IsAsync && kind == StageKind.ChunkForEach));
        bool mayOverlap = kind != StageKind.SelectMany && (isAwaited || !(IsAsync || stage.IsOfChunks || Has(StageKind.Key)));
        stage = stage with
        {
            IsAwaited = isAwaited,
            Concurrency = mayOverlap && _random.Next(5) < (isAwaited ? 3 : 1) ? 2 + _random.Next(3) : 1,
            Rate = OneIn(8) ? 1 + _random.Next(3) : null,
            Downtime = DrawDowntime(),
        };
        return !stage.IsOfChunks ? stage : stage with
        {
            Size = 1 + _random.Next(5),
            Splits = OneIn(2),
            MaxWeight = OneIn(3) ? 1 + _random.Next(6) : null,
            MaxWait = OneIn(2) ? TimeSpan.FromMilliseconds(150) : null,
        };
    }
}
