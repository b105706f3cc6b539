using System.Collections.Immutable;
using System.Text.Json;
using Confluent.Kafka;
using Microsoft.Extensions.Logging;

namespace Unfazed.Tests.Kafka;

/// <param name="Number">Its place among all that were sent.</param>
internal sealed record Payment(int Number);

/// <summary>The guide's recipe.</summary>
internal sealed class PaymentConsumer(
    ConsumerConfig config,
    IDeserializer<Payment> deserializer,
    Func<ConsumeResult<string, Payment>, CancellationToken, Task> applyAsync,
    Func<Failure, CancellationToken, Task> deadLetterAsync,
    ILogger logger)
{
    public async Task<Report> RunAsync(CancellationToken stoppingToken, CancellationToken hardStop)
    {
        // begin-snippet: kafka-consumer
        config.EnableAutoOffsetStore = false;   // Or the client commits each record once it is read.
        using var consumer = new ConsumerBuilder<string, Payment>(config).SetValueDeserializer(deserializer).Build();
        using var leaving = Resource.Defer(consumer.Close);   // Commits what is stored.
        consumer.Subscribe("payments");

        var offsets = new Offsets<string, Payment>(consumer);
        var badRecords = OnError.Log(logger)
            .For<Exception>(e => e is InvalidDataException or ConsumeException { InnerException: JsonException });

        return await Failable.Receive(consumer.Consume, badRecords, label: record => record.TopicPartitionOffset)
            .WithCheckpoint(offsets.With, offsets.Store)
            .InOrderBy(record => record.Message.Key)
            .Unordered()
            .PauseOnOutage(e => e is ConsumeException kafka ? kafka.Error.Code is ErrorCode.Local_MaxPollExceeded : e.IsOutage())
            .OnFailureAsync(deadLetterAsync)
            .MaxFailures(100, within: 1000)
            .StopReadingOn(stoppingToken)
            .ForEachAsync(applyAsync, maxConcurrency: 16, hardStop);
        // end-snippet
    }
}

// begin-snippet: kafka-offsets
internal sealed class Offsets<TKey, TValue>(IConsumer<TKey, TValue> consumer)
{
    private ImmutableDictionary<TopicPartition, ConsumeResult<TKey, TValue>> _read = [], _stored = [];

    /// <summary>The last record of each partition, up to this one.</summary>
    public ImmutableDictionary<TopicPartition, ConsumeResult<TKey, TValue>> With(ConsumeResult<TKey, TValue> record) =>
        _read = _read.SetItem(record.TopicPartition, record);

    public void Store(ImmutableDictionary<TopicPartition, ConsumeResult<TKey, TValue>> settled)
    {
        foreach (var record in settled.Values.Except(_stored.Values))
        {
            // It fails for a partition that a rebalance has taken away. The new owner repeats those records.
            OnError.Continue.For<KafkaException>(e => e.Error.Code is ErrorCode.Local_State).Run(() => consumer.StoreOffset(record));
        }

        _stored = settled;
    }
}
// end-snippet
