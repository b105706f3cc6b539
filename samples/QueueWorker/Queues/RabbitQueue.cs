using System.Diagnostics;
using System.Runtime.CompilerServices;
using System.Text;
using System.Threading.Channels;
using Microsoft.Extensions.Logging;
using RabbitMQ.Client;
using RabbitMQ.Client.Events;

namespace QueueWorker;

/// <summary>A RabbitMQ queue. When it is disposed, the broker takes back what was neither acked nor nacked.</summary>
internal sealed class RabbitQueue(WorkerOptions options, ILogger<RabbitQueue> logger) : IMessageQueue, IAsyncDisposable
{
    // An ack is valid only on the channel of its delivery, so a lost connection ends the run.
    private readonly ConnectionFactory _factory = new() { Uri = new Uri(options.Broker!), AutomaticRecoveryEnabled = false };

    // Not closed when reading ends, since the drain still has messages to ack.
    private IConnection? _connection;
    private IChannel? _channel;

    public static string DeadLettersOf(string queue) => $"{queue}.dead";

    public static async Task DeclareAsync(IChannel channel, string queue, CancellationToken cancellationToken)
    {
        Dictionary<string, object?> deadLettering = new()
        {
            ["x-dead-letter-exchange"] = "",
            ["x-dead-letter-routing-key"] = DeadLettersOf(queue),
        };
        await DeclareDurableAsync(DeadLettersOf(queue), arguments: null);
        await DeclareDurableAsync(queue, deadLettering);

        Task DeclareDurableAsync(string name, Dictionary<string, object?>? arguments) => channel.QueueDeclareAsync(
            name, durable: true, exclusive: false, autoDelete: false, arguments, cancellationToken: cancellationToken);
    }

    public async IAsyncEnumerable<Message> ReadAllAsync([EnumeratorCancellation] CancellationToken cancellationToken = default)
    {
        _connection = await _factory.CreateConnectionAsync(cancellationToken);
        _channel = await _connection.CreateChannelAsync(cancellationToken: cancellationToken);
        await DeclareAsync(_channel, options.Queue, cancellationToken);

        ChannelReader<Message> deliveries = await SubscribeAsync(_channel, cancellationToken);
        logger.Reading(options.Queue);
        await foreach (Message message in deliveries.ReadAllAsync(cancellationToken))
        {
            yield return message;
        }
    }

    public async ValueTask DisposeAsync()
    {
        // The channel goes first: closing it waits until the broker has taken its acks.
        await (_channel?.DisposeAsync() ?? ValueTask.CompletedTask);
        await (_connection?.DisposeAsync() ?? ValueTask.CompletedTask);
    }

    // begin-snippet: consumer-traceparent
    private static ActivityContext TraceOf(IReadOnlyBasicProperties properties)
    {
        return ActivityContext.TryParse(Header("traceparent"), Header("tracestate"), isRemote: true, out var sender) ? sender : default;

        string? Header(string name) =>
            properties.Headers?.TryGetValue(name, out object? value) is true && value is byte[] text ? Encoding.UTF8.GetString(text) : null;
    }
    // end-snippet

    private async Task<ChannelReader<Message>> SubscribeAsync(IChannel channel, CancellationToken cancellationToken)
    {
        // The prefetch count bounds this buffer, and leaves the rest of the queue to other workers. It is as much as the run holds,
        // since messages that wait for their customer count too.
        var deliveries = Channel.CreateUnbounded<Message>();
        await channel.BasicQosAsync(prefetchSize: 0, prefetchCount: (ushort)(16 * options.Concurrency), global: false, cancellationToken);

        var consumer = new AsyncEventingBasicConsumer(channel);
        consumer.ReceivedAsync += (_, delivery) =>
        {
            // The client reuses the body's memory once this handler returns.
            string body = Encoding.UTF8.GetString(delivery.Body.Span);
            string id = delivery.BasicProperties.MessageId ?? "(no id)";
            deliveries.Writer.TryWrite(new Delivery(channel, delivery.DeliveryTag, id, body) { Trace = TraceOf(delivery.BasicProperties) });
            return Task.CompletedTask;
        };
        consumer.UnregisteredAsync += (_, _) =>
        {
            string reason = channel.CloseReason?.ReplyText ?? "the queue is gone";
            deliveries.Writer.TryComplete(new IOException($"The broker ended the subscription to {options.Queue}: {reason}"));
            return Task.CompletedTask;
        };
        await channel.BasicConsumeAsync(options.Queue, autoAck: false, consumer, cancellationToken);
        return deliveries.Reader;
    }

    private sealed record Delivery(IChannel Channel, ulong Tag, string Id, string Body) : Message(Id, Body)
    {
        public override Task AckAsync(CancellationToken cancellationToken) =>
            Channel.BasicAckAsync(Tag, multiple: false, cancellationToken).AsTask();

        public override Task NackAsync(CancellationToken cancellationToken) =>
            Channel.BasicNackAsync(Tag, multiple: false, requeue: false, cancellationToken).AsTask();
    }
}
