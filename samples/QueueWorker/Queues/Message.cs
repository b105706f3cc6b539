namespace QueueWorker;

internal abstract record Message(string Id, string Body)
{
    /// <summary>Removes the message from its queue.</summary>
    public abstract ValueTask AckAsync(CancellationToken cancellationToken);

    /// <summary>Moves the message to the dead letters.</summary>
    public abstract ValueTask NackAsync(CancellationToken cancellationToken);
}
