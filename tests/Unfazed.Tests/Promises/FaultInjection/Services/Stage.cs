namespace Unfazed.Tests.FaultInjection;

internal enum StageKind
{
    Select, Where, Bind, SelectMany, ChunkSelect, ChunkBind,

    // Only terminals.
    ForEach, ChunkForEach, Loop,

    // At most one of each.
    Key, Checkpoint, Trace, Take,
}

/// <summary>One stage of a <see cref="Script"/>.</summary>
internal sealed record Stage(int Place, StageKind Kind)
{
    public static readonly TimeSpan RatePeriod = TimeSpan.FromMilliseconds(100);

    public bool IsAwaited { get; init; }

    /// <summary>If it is not awaited, the threads of <c>InParallel</c>.</summary>
    public int Concurrency { get; init; } = 1;

    /// <summary>Of a chunk, or of <c>Take</c>.</summary>
    public int Size { get; init; }

    public int? Rate { get; init; }

    public int? MaxWeight { get; init; }

    public TimeSpan? MaxWait { get; init; }

    public bool Splits { get; init; }

    public Downtime Downtime { get; init; }

    public bool IsCall => Kind < StageKind.Loop;

    public bool IsOfChunks => Kind is StageKind.ChunkSelect or StageKind.ChunkBind or StageKind.ChunkForEach;

    public override string ToString() =>
        $"{Place}:{Kind}{(IsAwaited ? "Async" : "")}" + (Concurrency > 1 ? $" x{Concurrency}" : "") + (Size > 0 ? $" of {Size}" : "")
        + (Rate is null ? "" : $" rate {Rate}") + (MaxWeight is null ? "" : $" weight {MaxWeight}") + (MaxWait is null ? "" : " maxWait")
        + (Splits ? " splits" : "") + Downtime;
}

/// <summary>Which calls of a service meet an outage. It comes again after as many good calls as came before it, if it recurs.</summary>
internal readonly record struct Downtime(int From, int Length, bool Recurs)
{
    public const int ForEver = 1_000_000_000;

    public bool CoversFirst(int call) => call >= From && call - From < Length;

    public bool Covers(int call) => CoversFirst(call) || (Recurs && CoversFirst(call - From - Length - 1));

    public override string ToString() =>
        Length == 0 ? "" : $" down {From}+{(Length == ForEver ? "∞" : Length)}{(Recurs ? " twice" : "")}";
}
