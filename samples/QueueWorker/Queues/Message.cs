using System.Diagnostics;

namespace QueueWorker;

internal abstract record Message(string Id, string Body)
{
    /// <summary>The span that sent the message; <c>default</c> if it carries none.</summary>
    public ActivityContext Trace { get; init; }

    /// <summary>Removes the message from its queue.</summary>
    public abstract Task AckAsync(CancellationToken cancellationToken);

    /// <summary>Moves the message to the dead letters.</summary>
    public abstract Task NackAsync(CancellationToken cancellationToken);
}
