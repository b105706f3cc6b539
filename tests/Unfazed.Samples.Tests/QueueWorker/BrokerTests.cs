using System.Text;
using QueueWorker;
using RabbitMQ.Client;

namespace Unfazed.Samples.Tests;

/// <summary>The sample on a real RabbitMQ, which <c>bash .ci/run broker</c> starts.</summary>
public sealed class BrokerTests : IAsyncLifetime
{
    private const string NoBroker = "Needs a RabbitMQ at UNFAZED_TEST_BROKER. Run: bash .ci/run broker";

    private static readonly string Broker = Environment.GetEnvironmentVariable("UNFAZED_TEST_BROKER");

    private readonly string _queue = $"orders-{Guid.NewGuid():N}";
    private IConnection _connection;
    private IChannel _channel;

    public static bool HasBroker => !string.IsNullOrEmpty(Broker);

    private string DeadLetters => RabbitQueue.DeadLettersOf(_queue);

    public async ValueTask InitializeAsync()
    {
        _connection = await new ConnectionFactory { Uri = new Uri(Broker) }.CreateConnectionAsync();
        _channel = await _connection.CreateChannelAsync(
            new(publisherConfirmationsEnabled: true, publisherConfirmationTrackingEnabled: true));
        await RabbitQueue.DeclareAsync(_channel, _queue, CancellationToken.None);
    }

    public async ValueTask DisposeAsync()
    {
        await _channel.QueueDeleteAsync(_queue);
        await _channel.QueueDeleteAsync(DeadLetters);
        await _connection.DisposeAsync();
    }

    [Fact(Skip = NoBroker, SkipUnless = nameof(HasBroker))]
    public async Task Each_of_5000_messages_is_acked_or_dead_lettered_once_across_a_sigterm()
    {
        const int Count = 5000;
        await PublishAsync(Count);

        using var first = StartWorker();
        await first.UntilAsync(() => first.Finished >= Count / 2);
        first.SendSigterm();
        await first.AssertExitsWithAsync(0);

        Assert.InRange(first.Finished, Count / 2, Count - 1);
        Assert.Equal(Count - first.Finished, await ReadyInAsync(_queue, atLeast: Count - first.Finished));

        // Two workers share the rest.
        using var second = StartWorker();
        using var third = StartWorker();
        await Task.WhenAll(second.UntilLoggedAsync("Reading the queue"), third.UntilLoggedAsync("Reading the queue"));
        await second.UntilAsync(() => first.Finished + second.Finished + third.Finished >= Count);
        second.SendSigterm();
        third.SendSigterm();
        await Task.WhenAll(second.AssertExitsWithAsync(0), third.AssertExitsWithAsync(0));

        WorkerProcess.AssertHandledOnce(Count, first, second, third);
        int[] bad = [.. Enumerable.Range(0, Count).Where(WorkerProcess.MustFail)];
        await ReadyInAsync(DeadLetters, atLeast: bad.Length);
        Assert.Equal(bad, (await TakeAllAsync(DeadLetters)).Order());
        Assert.Empty(await TakeAllAsync(_queue));
    }

    [Fact(Skip = NoBroker, SkipUnless = nameof(HasBroker))]
    public async Task A_message_that_a_hard_stop_cuts_short_goes_back_to_the_queue()
    {
        await PublishAsync(40);
        using var worker = StartWorker("--Worker:Timeout=01:00:00", "--ShutdownTimeoutSeconds=2");
        await worker.UntilAsync(() => worker.Finished == 39);

        worker.SendSigterm();

        await worker.AssertExitsWithAsync(1);
        await ReadyInAsync(_queue, atLeast: 1);
        Assert.Equal([33], await TakeAllAsync(_queue));
        Assert.Empty(await TakeAllAsync(DeadLetters));
    }

    [Fact(Skip = NoBroker, SkipUnless = nameof(HasBroker))]
    public async Task A_worker_whose_queue_is_deleted_says_so_and_fails()
    {
        using var worker = StartWorker();
        await worker.UntilLoggedAsync("Reading the queue");

        await _channel.QueueDeleteAsync(_queue);

        await worker.AssertExitsWithAsync(1);
        Assert.Contains("the queue is gone", worker.Log);
    }

    private WorkerProcess StartWorker(params string[] settings) =>
        new([$"--Worker:Broker={Broker}", $"--Worker:Queue={_queue}", .. settings]);

    private async Task PublishAsync(int count)
    {
        foreach (var (id, body) in MadeUpOrders.Messages(count))
        {
            var properties = new BasicProperties { MessageId = id };
            await _channel.BasicPublishAsync("", _queue, mandatory: true, properties, Encoding.UTF8.GetBytes(body));
        }
    }

    // The broker requeues and dead-letters in the background.
    private async Task<int> ReadyInAsync(string queue, int atLeast)
    {
        var poll = new Retry { MaxAttempts = 300, Delay = TimeSpan.FromMilliseconds(100), Backoff = 1 };
        return (int)await poll.GetUntilAsync(ct => _channel.MessageCountAsync(queue, ct), accept: ready => ready >= atLeast);
    }

    private async Task<List<int>> TakeAllAsync(string queue)
    {
        List<int> ids = [];
        while (await _channel.BasicGetAsync(queue, autoAck: true) is { } message)
        {
            ids.Add(int.Parse(message.BasicProperties.MessageId));
        }

        return ids;
    }
}
