using System.Collections.Concurrent;
using System.Threading.Channels;

namespace QueueWorker;

/// <summary>Stands in for a broker: a channel that is filled once, and ends when it is empty.</summary>
internal sealed class InProcessQueue : IMessageQueue
{
    private readonly Channel<Message> _messages = Channel.CreateUnbounded<Message>();

    public InProcessQueue(IEnumerable<(string Id, string Body)> messages)
    {
        foreach (var (id, body) in messages)
        {
            _messages.Writer.TryWrite(new Delivery(this, id, body));
        }

        _messages.Writer.Complete();
    }

    public int Unread => _messages.Reader.Count;

    public ConcurrentQueue<string> Acked { get; } = [];

    public ConcurrentQueue<string> DeadLetters { get; } = [];

    public IAsyncEnumerable<Message> ReadAllAsync(CancellationToken cancellationToken = default) =>
        _messages.Reader.ReadAllAsync(cancellationToken);

    private sealed record Delivery(InProcessQueue Queue, string Id, string Body) : Message(Id, Body)
    {
        public override Task AckAsync(CancellationToken cancellationToken) => MoveTo(Queue.Acked, cancellationToken);

        public override Task NackAsync(CancellationToken cancellationToken) => MoveTo(Queue.DeadLetters, cancellationToken);

        private Task MoveTo(ConcurrentQueue<string> settled, CancellationToken cancellationToken)
        {
            cancellationToken.ThrowIfCancellationRequested();
            settled.Enqueue(Id);
            return Task.CompletedTask;
        }
    }
}
