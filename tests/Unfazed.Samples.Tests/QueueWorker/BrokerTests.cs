using System.Diagnostics;
using System.Text;
using Microsoft.Extensions.Logging.Abstractions;
using OpenTelemetry;
using OpenTelemetry.Trace;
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
    public async Task Three_workers_ship_every_good_message_through_a_kill_and_an_outage_and_dead_letter_only_the_bad()
    {
        const int Count = 3000;
        await using var warehouse = await WarehouseServer.StartAsync();
        string[] settings = [$"--Worker:Warehouse={warehouse.Address}", "--Worker:Timeout=00:01:00"];
        using WorkerProcess killed = StartWorker(settings), second = StartWorker(settings), third = StartWorker(settings);
        await Task.WhenAll(new[] { killed, second, third }.Select(worker => worker.UntilLoggedAsync("Reading the queue")));
        await second.UntilHealthIsAsync("200 Healthy");

        // The warehouse ships these and withholds its answers, so each worker has 16 calls in flight when one is killed.
        warehouse.WithholdAnswers();
        await PublishAsync(Count / 2);
        await Eventually.HoldsAsync(() => warehouse.Shipments.Count == 3 * 16, () => $"{warehouse.Shipments.Count} calls came.");
        await killed.KillAsync();
        warehouse.Answer();
        await Eventually.HoldsAsync(() => warehouse.Shipments.Count >= Count / 4);

        warehouse.IsDown = true;
        await PublishAsync(Count, from: Count / 2);
        await Task.WhenAll(second.UntilHealthIsAsync("200 Degraded"), third.UntilHealthIsAsync("200 Degraded"));
        int turnedAway = warehouse.TurnedAway;
        await Eventually.HoldsAsync(() => warehouse.TurnedAway >= turnedAway + 8);
        warehouse.IsDown = false;

        var ids = Enumerable.Range(0, Count).ToLookup(id => MadeUpOrders.TroubleWith(id) is Trouble.Poison || WarehouseServer.Refuses(id));
        int[] good = [.. ids[false]], bad = [.. ids[true]];
        await second.UntilAsync(() => warehouse.Shipments.Distinct().Count() == good.Length);
        await ReadyInAsync(DeadLetters, atLeast: bad.Length);
        await Task.WhenAll(second.UntilHealthIsAsync("200 Healthy"), third.UntilHealthIsAsync("200 Healthy"));
        second.SendSigterm();
        third.SendSigterm();
        await Task.WhenAll(second.AssertExitsWithAsync(0), third.AssertExitsWithAsync(0));

        Assert.Equal(good, warehouse.Shipments.Distinct().Order());
        Assert.Equal(good.Length + 16, warehouse.Shipments.Count);
        Assert.Equal(bad, (await TakeAllAsync(DeadLetters)).Order());
        Assert.Empty(await TakeAllAsync(_queue));
    }

    [Fact(Skip = NoBroker, SkipUnless = nameof(HasBroker))]
    public async Task A_message_joins_the_trace_in_its_traceparent_and_one_with_a_broken_header_starts_its_own()
    {
        const string Trace = "0af7651916cd43dd8448eb211c80319c", Sender = "b7ad6b7169203331";
        Dictionary<string, object>[] headers =
        [
            new() { ["traceparent"] = $"00-{Trace}-{Sender}-01", ["tracestate"] = "shop=1" },
            new() { ["traceparent"] = "nonsense" },
            new() { ["traceparent"] = 17 },
            null,
        ];
        await PublishAsync(headers.Length, headers: id => headers[id]);
        var options = TestWorker.Options();
        (options.Broker, options.Queue) = (Broker, _queue);
        List<Activity> spans = [];
        var shippedIn = new Activity[headers.Length];

        using (Sdk.CreateTracerProviderBuilder().AddSource("Unfazed").AddInMemoryExporter(spans).Build())
        {
            await using var queue = new RabbitQueue(options, NullLogger<RabbitQueue>.Instance);
            using var worker = await TestWorker.StartAsync(
                queue, TimeProvider.System, (order, _) => Task.FromResult(shippedIn[order.Id] = Activity.Current));
            await Eventually.HoldsAsync(() => shippedIn.All(span => span is not null));
            await worker.StopAsync(CancellationToken.None);
        }

        Assert.All(shippedIn, (span, id) => Assert.Equal($"{id}", Assert.Single(spans, span.Equals).GetTagItem("unfazed.label")));
        Activity joined = shippedIn[0];
        Assert.Equal((Trace, Sender, "shop=1"), ($"{joined.TraceId}", $"{joined.ParentSpanId}", joined.TraceStateString));
        Assert.Equal((ActivityKind.Consumer, true), (joined.Kind, joined.HasRemoteParent));
        Assert.All(shippedIn[1..], span => Assert.Equal(default, span.ParentSpanId));
        Assert.Distinct(shippedIn.Select(span => span.TraceId));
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

    private async Task PublishAsync(int count, int from = 0, Func<int, Dictionary<string, object>> headers = null)
    {
        foreach (var (id, body) in MadeUpOrders.Messages(count).Skip(from))
        {
            var properties = new BasicProperties { MessageId = id, Headers = headers?.Invoke(int.Parse(id)) };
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
