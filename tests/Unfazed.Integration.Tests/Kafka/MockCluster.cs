using Confluent.Kafka;

namespace Unfazed.Tests.Kafka;

/// <summary>The cluster inside librdkafka. It speaks Kafka's protocol on loopback, and lives as long as the client that made it.</summary>
internal sealed class MockCluster : IDisposable
{
    /// <summary>What the mock gives a topic.</summary>
    public const int Partitions = 4;

    private const string Topic = "payments";

    private readonly IProducer<string, string> _producer =
        new ProducerBuilder<string, string>([new("test.mock.num.brokers", "3"), new("log_level", "3")]).Build();

    private readonly string _servers;
    private readonly IConsumer<Ignore, Ignore> _observer;

    public MockCluster()
    {
        using var admin = new DependentAdminClientBuilder(_producer.Handle).Build();
        var brokers = admin.GetMetadata(Topic, Throwing.Patience).Brokers;
        Assert.All(brokers, broker => Assert.Equal("127.0.0.1", broker.Host));
        _servers = string.Join(',', brokers.Select(broker => $"{broker.Host}:{broker.Port}"));
        _observer = new ConsumerBuilder<Ignore, Ignore>(Config()).Build();
    }

    private static Dictionary<string, string> QuietLog => new() { ["log_level"] = "3" };

    /// <summary>The offset after the last record of each partition.</summary>
    public long[] Ends { get; } = new long[Partitions];

    /// <summary>What the cluster itself holds for the group, by partition.</summary>
    public long[] Committed =>
    [
        .. _observer.Committed(Enumerable.Range(0, Partitions).Select(partition => new TopicPartition(Topic, partition)), Throwing.Patience)
            .Select(committed => Math.Max(committed.Offset.Value, 0)),
    ];

    public ConsumerConfig Config(GroupProtocol protocol = GroupProtocol.Consumer) => new(QuietLog)
    {
        BootstrapServers = _servers,
        GroupId = "ledger",
        GroupProtocol = protocol,
        AutoOffsetReset = AutoOffsetReset.Earliest,
        AutoCommitIntervalMs = 100,
        FetchWaitMaxMs = 50,

        // In the classic protocol, the mock makes a rebalance last about as long as a session.
        SessionTimeoutMs = protocol == GroupProtocol.Classic ? 6000 : null,
        HeartbeatIntervalMs = protocol == GroupProtocol.Classic ? 500 : null,
    };

    public async Task SendAsync(IEnumerable<(int Partition, string Key, string Value)> records)
    {
        var sent = await Task.WhenAll(records.Select(record =>
            _producer.ProduceAsync(new TopicPartition(Topic, record.Partition), new() { Key = record.Key, Value = record.Value })));
        foreach (var record in sent)
        {
            Ends[record.Partition] = Math.Max(Ends[record.Partition], record.Offset + 1);
        }
    }

    public void Dispose()
    {
        _observer.Dispose();
        _producer.Dispose();
    }
}
