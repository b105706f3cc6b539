namespace Unfazed;

/// <summary>Why work did not come to its value.</summary>
internal enum FaultKind : byte
{
    Failure,

    /// <summary>Cancellation by a token that the run knows nothing of.</summary>
    ForeignCancellation,

    /// <summary>The work stopped because the caller or the run asked it to.</summary>
    RequestedStop,

    /// <summary>The run gave up waiting to make a call. There is no exception, and the item stays unsettled.</summary>
    Abandoned,
}

/// <summary>A failure and the policy's verdict on it, on their way to the end of the pipeline, where it is settled.</summary>
internal sealed class Fault(StoredException error, Reaction? reaction, FaultKind kind)
{
    public StoredException Error { get; private set; } = error;

    public Exception Exception => Error.Exception!;

    /// <summary>Null if the policy does not handle it.</summary>
    public Reaction? Reaction => reaction;

    /// <summary>Judged where it happened, so that no token which fires later can change it.</summary>
    public FaultKind Kind => kind;

    public bool EndsRun => kind != FaultKind.Abandoned && (reaction is null || reaction.Throws);

    /// <summary>Null if it belongs to no item, as a failure of the source does not.</summary>
    public Ticket? Ticket { get; set; }

    /// <summary>The item's ambient state, for its handlers.</summary>
    public ExecutionContext? Context { get; set; }

    /// <summary>For a failure in a chunk, the index of the last item that had to be read before the call could be made.</summary>
    public long? LastIndexOfChunk { get; init; }

    /// <summary>Whether the policy had a say. It has none over the source or a collector.</summary>
    public bool IsCovered { get; init; }

    public static Fault Abandoned() => new(default, reaction: null, FaultKind.Abandoned);

    /// <summary>For the block after the filter that judged it: keeps the trace as it now stands.</summary>
    public Fault Caught()
    {
        Error = StoredException.Caught(Exception);
        return this;
    }

    /// <summary>The same failure and verdict, for one of the items of a chunk.</summary>
    public Fault InChunk(long lastIndex) => new(Error, reaction, kind) { IsCovered = IsCovered, LastIndexOfChunk = lastIndex };
}

/// <summary>What one step has worked on. Any part may be missing.</summary>
/// <param name="Ticket">A hold on the item.</param>
/// <param name="Fault">Why there is no value.</param>
/// <param name="Context">The item's ambient state.</param>
internal readonly record struct Piece(Ticket? Ticket, Fault? Fault, ExecutionContext? Context = null)
{
    /// <summary>It waits until every item that was read is finished.</summary>
    public bool IsSourceFailure => Ticket is null && Fault is not null;

    public bool EndsRun => Fault is { EndsRun: true };

    public static Piece Of(Ticket? ticket, Fault? fault, ExecutionContext? context = null)
    {
        fault?.Ticket = ticket;
        fault?.Context ??= context;
        return new(ticket, fault, context);
    }
}
