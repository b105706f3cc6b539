namespace Unfazed;

/// <summary>A failure and the policy's verdict on it, on their way to the end of the pipeline, where it is settled.</summary>
internal sealed class Fault(StoredException error, Reaction? reaction)
{
    public StoredException Error { get; private set; } = error;

    public Exception Exception => Error.Exception!;

    /// <summary>Null if the policy does not handle it.</summary>
    public Reaction? Reaction => reaction;

    public bool EndsRun => reaction is null || reaction.Throws;

    /// <summary>Null if it belongs to no item, as a failure of the source does not.</summary>
    public Ticket? Ticket { get; set; }

    /// <summary>Whether the policy had a say. It has none over the source or a collector.</summary>
    public bool IsCovered { get; init; }

    /// <summary>The work stopped because the caller or the run asked it to.</summary>
    public bool IsRequestedStop { get; init; }

    /// <summary>For the block after the filter that judged it: keeps the trace as it now stands.</summary>
    public Fault Caught()
    {
        Error = StoredException.Caught(Exception);
        return this;
    }

    /// <summary>The same failure and verdict, for one of the items that share them.</summary>
    public Fault For(Ticket ticket) => new(Error, reaction) { Ticket = ticket, IsCovered = IsCovered, IsRequestedStop = IsRequestedStop };
}

/// <summary>What one step has worked on: a hold on an item's ticket, and the failure if there was one. Both may be missing.</summary>
internal readonly record struct Piece(Ticket? Ticket, Fault? Fault)
{
    /// <summary>It waits until every item that was read is finished.</summary>
    public bool IsSourceFailure => Ticket is null && Fault is not null;

    public bool EndsRun => Fault is { EndsRun: true };

    public static Piece Of(Ticket? ticket, Fault? fault)
    {
        fault?.Ticket = ticket;
        return new(ticket, fault);
    }
}
