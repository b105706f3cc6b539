namespace QueueWorker;

internal interface IMessageQueue
{
    /// <summary>Waits for messages, and can be read once. They can be acked and nacked until the queue is disposed.</summary>
    IAsyncEnumerable<Message> ReadAllAsync(CancellationToken cancellationToken = default);
}
