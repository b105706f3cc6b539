using System.Collections.Concurrent;
using System.Net;
using System.Runtime.ExceptionServices;
using System.Text;
using System.Text.Json;
using Confluent.Kafka;
using Microsoft.Extensions.Logging.Testing;

namespace Unfazed.Tests.Kafka;

/// <summary>Confluent's client on the guide's recipe. What was committed is read back from the cluster.</summary>
public sealed class KafkaTests : IAsyncDisposable
{
    private const int Accounts = 40;

    private readonly MockCluster _cluster = new();
    private readonly FakeLogger _log = new();
    private readonly ConcurrentQueue<int> _applied = [];
    private readonly ConcurrentQueue<Failure> _deadLetters = [];
    private readonly List<Member> _members = [];

    [Fact]
    public async Task Accounts_stay_in_order_a_bad_record_costs_only_itself_and_a_quiet_topic_is_committed_to_its_end()
    {
        await SendAsync(0, 2000);
        await _cluster.SendAsync([(2, "a2", "not json")]);
        await SendAsync(2000, 4000);
        var calls = new Gauge();
        var overlapped = new TaskCompletionSource();

        var member = Join(async (number, token) =>
        {
            using var call = calls.Enter();
            if (calls.Current > 1)
            {
                overlapped.TrySetResult();
            }

            await overlapped.Task.WaitAsync(token);
            await Task.Delay(number % 7 == 0 ? 1 : 0, token);
            if (number == 1234)
            {
                throw new InvalidDataException("Overdrawn.");
            }
        });
        await UntilAllIsCommittedAsync();

        Assert.False(member.Run.IsCompleted);
        Report report = await member.DrainAsync();
        Assert.Equal((3999, 2, 0, RunStatus.Stopped), (report.Succeeded, report.Failed, report.Pending, report.Status));
        Assert.Equal(Enumerable.Range(0, 4000).Except([1234]), _applied.Order());
        AssertInOrder(_applied);
        Assert.InRange(calls.Peak, 2, 16);
        var unreadable = Assert.IsType<ConsumeException>(Assert.Single(_deadLetters, failure => failure.Item is null).Exception);
        Assert.Equal("not json", Encoding.UTF8.GetString(unreadable.ConsumerRecord.Message.Value));
        Assert.Single(_deadLetters, failure => failure.Item is ConsumeResult<string, Payment> { Message.Value.Number: 1234 });
        Assert.Single(_log.Collector.GetSnapshot(), entry => entry.Message.Contains("for payments [[2]] @308", StringComparison.Ordinal));
    }

    [Fact]
    public async Task A_hard_stop_commits_no_further_than_a_stuck_record_and_a_restart_loses_nothing()
    {
        const int Stuck = 801;
        await SendAsync(0, 400);
        var first = Join((number, token) => Task.Delay(number == Stuck ? Timeout.Infinite : 0, token));
        await UntilAllIsCommittedAsync();
        await SendAsync(400, 1200);
        int[] behindIt = [.. Enumerable.Range(Stuck, 1200 - Stuck).Where(number => AccountOf(number) == AccountOf(Stuck))];
        await UntilAsync(() => _applied.Count == 1200 - behindIt.Length);

        await first.HardStop.CancelAsync();

        Assert.IsAssignableFrom<OperationCanceledException>(await Throwing.CaughtAsync(() => first.Run));
        Assert.Empty(_applied.Intersect(behindIt));
        Assert.Equal(Enumerable.Range(0, Stuck).Count(n => PartitionOf(n) == PartitionOf(Stuck)), _cluster.Committed[PartitionOf(Stuck)]);
        Join();
        await UntilAllIsCommittedAsync();
        AssertFirstAppliedInOrder(1200);
    }

    [Fact]
    public async Task A_drain_commits_exactly_what_was_applied_so_a_restart_repeats_nothing()
    {
        await SendAsync(0, 3000);
        var release = new TaskCompletionSource();
        var first = Join((_, token) => _applied.Count < 500 ? Task.CompletedTask : release.Task.WaitAsync(token));
        await UntilAsync(() => _applied.Count >= 500);

        Task<Report> draining = first.DrainAsync();
        release.SetResult();

        Assert.InRange((await draining).Succeeded, 500, 2999);
        Assert.Equal(_applied.Count, _cluster.Committed.Sum());
        Join();
        await UntilAllIsCommittedAsync();
        Assert.Equal(Enumerable.Range(0, 3000), _applied.Order());
        AssertInOrder(_applied);
    }

    [Theory]
    [InlineData(GroupProtocol.Classic)]
    [InlineData(GroupProtocol.Consumer)]
    public async Task A_second_consumer_joins_while_records_are_in_flight_and_nothing_is_lost(GroupProtocol protocol)
    {
        // One account in each partition is stuck in the first consumer until the second has taken some over.
        var takenOver = new TaskCompletionSource();
        await SendAsync(0, 800);
        var first = Join(
            (n, token) => n >= 400 && AccountOf(n) < MockCluster.Partitions ? takenOver.Task.WaitAsync(token) : Task.CompletedTask,
            _cluster.Config(protocol));
        await UntilAsync(() => _applied.Count == 800 - (400 / Accounts * MockCluster.Partitions));

        var second = Join((_, _) => Task.FromResult(takenOver.TrySetResult()), _cluster.Config(protocol));
        await takenOver.Task.WaitAsync(Throwing.Patience);
        await SendAsync(800, 2000);
        await UntilAllIsCommittedAsync();

        Report[] reports = await Task.WhenAll(first.DrainAsync(), second.DrainAsync());
        AssertFirstAppliedInOrder(2000);
        Assert.All(reports, report => Assert.Equal((true, 0), (report.Succeeded >= 600, report.Failed)));
        Assert.Equal(_cluster.Ends, _cluster.Committed);
    }

    [Fact]
    public async Task An_outage_that_outlasts_the_poll_interval_costs_no_record()
    {
        await SendAsync(0, 2000);
        var config = _cluster.Config();
        config.MaxPollIntervalMs = 1000;
        var downFor = new Lazy<Task>(() => Task.Delay(3000));

        // The log shows it only if it begins a pause, and it may come inside the first.
        bool wasThrownOut = false;
        void Notice(object sender, FirstChanceExceptionEventArgs thrown)
        {
            if (thrown.Exception is ConsumeException { Error.Code: ErrorCode.Local_MaxPollExceeded })
            {
                wasThrownOut = true;
            }
        }

        AppDomain.CurrentDomain.FirstChanceException += Notice;
        using var noticing = Resource.Defer(() => AppDomain.CurrentDomain.FirstChanceException -= Notice);

        Join((_, _) => downFor.Value.IsCompleted ? Task.CompletedTask : throw Unavailable(), config);
        await UntilAllIsCommittedAsync();

        AssertFirstAppliedInOrder(2000);
        Assert.Empty(_deadLetters);
        Assert.True(wasThrownOut);
    }

    [Fact]
    public async Task An_outage_inside_the_deserializer_ends_the_run_since_the_client_has_moved_past_the_record()
    {
        await SendAsync(0, 400);
        var first = Join(parsed: payment => payment.Number == 201 ? throw Unavailable() : payment);

        Exception ending = await Throwing.CaughtAsync(() => first.Run);

        Assert.True(Assert.IsType<ConsumeException>(ending).IsOutage());
        Join();
        await UntilAllIsCommittedAsync();
        AssertFirstAppliedInOrder(400);
        Assert.Empty(_deadLetters);
    }

    [Fact]
    public async Task An_unreadable_record_at_the_end_of_a_partition_is_committed_with_the_next_good_one()
    {
        await _cluster.SendAsync([Record(0), (0, "a0", "not json")]);
        var first = Join();
        await UntilAsync(() => _deadLetters.Count == 1);
        await first.DrainAsync();
        Assert.Equal(1, _cluster.Committed[0]);

        Join();
        await _cluster.SendAsync([Record(Accounts)]);
        await UntilAllIsCommittedAsync();

        Assert.Equal([0, Accounts], _applied);
        Assert.Equal(2, _deadLetters.Count);
    }

    public async ValueTask DisposeAsync()
    {
        foreach (var member in _members)
        {
            await member.HardStop.CancelAsync();
            await ((Task)member.Run.WaitAsync(Throwing.Patience)).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }

        _cluster.Dispose();
    }

    private static int AccountOf(int number) => number % Accounts;

    private static int PartitionOf(int number) => AccountOf(number) % MockCluster.Partitions;

    private static (int, string, string) Record(int number) =>
        (PartitionOf(number), $"a{AccountOf(number)}", JsonSerializer.Serialize(new Payment(number)));

    private static HttpRequestException Unavailable() => new("Down.", inner: null, HttpStatusCode.ServiceUnavailable);

    private static void AssertInOrder(IEnumerable<int> numbers) =>
        Assert.All(numbers.GroupBy(AccountOf), account => Assert.Equal(account.Order(), account));

    // Records may be repeated. None is missing, and none ever overtakes an earlier one of its account.
    private void AssertFirstAppliedInOrder(int count)
    {
        Assert.Equal(Enumerable.Range(0, count), _applied.Distinct().Order());
        AssertInOrder(_applied.Distinct());
    }

    private Task SendAsync(int from, int to) => _cluster.SendAsync(Enumerable.Range(from, to - from).Select(Record));

    private Task UntilAllIsCommittedAsync() => UntilAsync(() => _cluster.Committed.SequenceEqual(_cluster.Ends));

    private Task UntilAsync(Func<bool> condition) => Eventually.HoldsAsync(
        condition, () => $"{_applied.Count} applied, [{string.Join(' ', _cluster.Committed)}] committed. {_members[^1].Run.Exception}");

    private Member Join(Func<int, CancellationToken, Task> work = null, ConsumerConfig config = null, Func<Payment, Payment> parsed = null)
    {
        var consumer = new PaymentConsumer(config ?? _cluster.Config(), new Json(parsed), ApplyAsync, DeadLetterAsync, _log);
        CancellationTokenSource stopping = new(), hardStop = new();
        _members.Add(new(Task.Run(() => consumer.RunAsync(stopping.Token, hardStop.Token)), stopping, hardStop));
        return _members[^1];

        async Task ApplyAsync(ConsumeResult<string, Payment> record, CancellationToken token)
        {
            await (work?.Invoke(record.Message.Value.Number, token) ?? Task.CompletedTask);
            _applied.Enqueue(record.Message.Value.Number);
        }

        Task DeadLetterAsync(Failure failure, CancellationToken token)
        {
            _deadLetters.Enqueue(failure);
            return Task.CompletedTask;
        }
    }

    private sealed record Member(Task<Report> Run, CancellationTokenSource Stopping, CancellationTokenSource HardStop)
    {
        public Task<Report> DrainAsync()
        {
            Stopping.Cancel();
            return Run.WaitAsync(Throwing.Patience);
        }
    }

    private sealed class Json(Func<Payment, Payment> parsed) : IDeserializer<Payment>
    {
        public Payment Deserialize(ReadOnlySpan<byte> data, bool isNull, SerializationContext context)
        {
            var payment = JsonSerializer.Deserialize<Payment>(data);
            return parsed is null ? payment : parsed(payment);
        }
    }
}
