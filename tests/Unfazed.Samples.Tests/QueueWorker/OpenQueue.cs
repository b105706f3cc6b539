using System.Threading.Channels;
using QueueWorker;

namespace Unfazed.Samples.Tests;

/// <summary>A queue that never ends, and has only the messages that a test sends.</summary>
internal sealed class OpenQueue : IMessageQueue
{
    private readonly Channel<Message> _messages = Channel.CreateUnbounded<Message>();

    /// <summary>What every ack and nack throws, as on a lost connection.</summary>
    public Exception Broken { get; init; }

    public void Send(int id) => _messages.Writer.TryWrite(new Delivery($"{id}", $$"""{"id": {{id}}, "customer": "c{{id}}"}""", Broken));

    public IAsyncEnumerable<Message> ReadAllAsync(CancellationToken cancellationToken = default) =>
        _messages.Reader.ReadAllAsync(cancellationToken);

    private sealed record Delivery(string Id, string Body, Exception Broken) : Message(Id, Body)
    {
        public override Task AckAsync(CancellationToken cancellationToken) =>
            Broken is null ? Task.CompletedTask : Task.FromException(Broken);

        public override Task NackAsync(CancellationToken cancellationToken) => AckAsync(cancellationToken);
    }
}
