using System.Collections.Concurrent;
using System.Net;
using System.Net.Sockets;
using Microsoft.Extensions.Time.Testing;
using QueueWorker;
using static Unfazed.Samples.Tests.TestWorker;

namespace Unfazed.Samples.Tests;

public class WorkerTests
{
    private readonly FakeTimeProvider _clock = new();

    // Of these, 42 is poison. 0, 97 and 194 are one customer's.
    private readonly InProcessQueue _queue = new(MadeUpOrders.Messages(200));

    [Fact]
    public async Task A_stuck_order_is_dead_lettered_at_its_timeout()
    {
        // begin-snippet: consumer-unit-test
        var clock = new FakeTimeProvider();
        var queue = new InProcessQueue([("17", """{"id": 17, "customer": "ann"}""")]);
        var called = new TaskCompletionSource();
        using var worker = await StartAsync(queue, clock, ship: (_, ct) =>
        {
            called.SetResult();
            return Task.Delay(Timeout.Infinite, ct);
        });

        // The timer starts with the call, so wait for that before moving the clock.
        await called.Task.WaitAsync(TimeSpan.FromSeconds(30));
        clock.Advance(TimeLimit);

        await worker.ExecuteTask.WaitAsync(TimeSpan.FromSeconds(30));
        Assert.Equal(["17"], queue.DeadLetters);
        // end-snippet
    }

    [Fact]
    public async Task A_stuck_order_holds_up_only_its_customer_whose_next_orders_do_not_time_out_with_it()
    {
        using var worker = await StartWorkerAsync((order, ct) => Task.Delay(order.Id == 0 ? Timeout.Infinite : 0, ct));

        await Eventually.HoldsAsync(() => _queue.Acked.Count == 196 && !_queue.DeadLetters.IsEmpty);
        Assert.Equal(["42"], _queue.DeadLetters);
        _clock.Advance(TimeLimit);

        await worker.ExecuteTask.WaitAsync(Throwing.Patience);
        Assert.Equal(["42", "0"], _queue.DeadLetters);
        Assert.Equal(["97", "194"], _queue.Acked.Skip(196));
    }

    [Fact]
    public async Task An_order_that_ships_as_its_time_runs_out_is_acked()
    {
        var shipped = new TaskCompletionSource();
        using var worker = await StartWorkerAsync((order, _) => order.Id == 0 ? shipped.Task : Task.CompletedTask);
        await Eventually.HoldsAsync(() => _queue.Acked.Count == 196);

        _clock.Advance(TimeLimit);
        shipped.SetResult();

        await worker.ExecuteTask.WaitAsync(Throwing.Patience);
        Assert.Contains("0", _queue.Acked);
        Assert.Equal(["42"], _queue.DeadLetters);
    }

    [Fact]
    public async Task A_server_error_is_retried_and_a_refusal_or_a_bug_is_not()
    {
        ConcurrentDictionary<int, int> attempts = [];
        using var worker = await StartWorkerAsync((order, _) => (order.Id, attempts.AddOrUpdate(order.Id, 1, (_, n) => n + 1)) switch
        {
            (1, 1) or (2, _) => throw Answer(HttpStatusCode.InternalServerError),
            (3, _) => throw Answer(HttpStatusCode.BadRequest),
            (4, _) => throw new InvalidOperationException(),
            _ => Task.CompletedTask,
        });

        await worker.ExecuteTask.WaitAsync(Throwing.Patience);

        Assert.Equal([1, 2, 4, 1, 1], Enumerable.Range(0, 5).Select(id => attempts[id]));
        Assert.Equal(["2", "3", "4", "42"], _queue.DeadLetters.Order());
        Assert.Equal(196, _queue.Acked.Count);
    }

    [Fact]
    public async Task An_outage_of_five_minutes_dead_letters_nothing_and_keeps_each_customers_order()
    {
        DateTimeOffset upAt = _clock.GetUtcNow().AddMinutes(5);
        int turnedAway = 0;
        using var worker = await StartWorkerAsync((_, _) =>
            _clock.GetUtcNow() < upAt && Interlocked.Increment(ref turnedAway) > 0
                ? throw Answer(HttpStatusCode.ServiceUnavailable)
                : Task.CompletedTask);
        await Eventually.HoldsAsync(() => turnedAway > 0);

        await Eventually.HoldsAsync(() =>
        {
            _clock.Advance(TimeSpan.FromSeconds(5));
            return worker.ExecuteTask.IsCompleted;
        });

        await worker.ExecuteTask;
        Assert.Equal(["42"], _queue.DeadLetters);
        Assert.Equal(199, _queue.Acked.Count);
        Assert.All(_queue.Acked.Select(int.Parse).GroupBy(MadeUpOrders.CustomerOf), acked => Assert.Equal(acked.Order(), acked));
        Assert.InRange(turnedAway, 1, Concurrency + 60);
    }

    [Fact]
    public async Task A_stop_during_an_outage_ends_at_once_and_leaves_the_messages_to_the_broker()
    {
        var called = new TaskCompletionSource();
        using var worker = await StartWorkerAsync((_, _) =>
        {
            called.TrySetResult();
            throw Answer(HttpStatusCode.ServiceUnavailable);
        });
        await called.Task.WaitAsync(Throwing.Patience);

        await worker.StopAsync(CancellationToken.None).WaitAsync(Throwing.Patience);

        await worker.ExecuteTask;
        Assert.Empty(_queue.Acked.Concat(_queue.DeadLetters).Except(["42"]));
    }

    [Fact]
    public async Task A_warehouse_that_refuses_everything_ends_the_run_before_the_queue_is_dead_lettered()
    {
        var queue = new InProcessQueue(MadeUpOrders.Messages(1000));
        using var worker = await StartAsync(queue, _clock, (_, _) => throw Answer(HttpStatusCode.BadRequest));

        Assert.IsType<TooManyFailuresException>(await Throwing.CaughtAsync(() => worker.ExecuteTask));

        Assert.InRange(queue.DeadLetters.Count, 101, 101 + (16 * Concurrency));
    }

    [Fact]
    public async Task A_wrong_password_ends_the_run_and_dead_letters_nothing()
    {
        var queue = new InProcessQueue([("17", """{"id": 17, "customer": "ann"}""")]);
        using var worker = await StartAsync(queue, _clock, (_, _) => throw Answer(HttpStatusCode.Unauthorized));

        Assert.IsType<HttpRequestException>(await Throwing.CaughtAsync(() => worker.ExecuteTask));

        Assert.Empty(queue.DeadLetters);
    }

    [Fact]
    public async Task A_lost_broker_is_not_waited_for_since_each_probe_would_ship_the_order_again()
    {
        var queue = new OpenQueue { Broken = new IOException("Closed.", new SocketException((int)SocketError.ConnectionReset)) };
        int shipped = 0;
        using var worker = await StartAsync(queue, _clock, (_, _) => Task.FromResult(++shipped));

        queue.Send(1);

        Assert.Same(queue.Broken, await Throwing.CaughtAsync(() => worker.ExecuteTask));
        Assert.Equal(1, shipped);
    }

    [Fact]
    public async Task A_stop_settles_every_message_that_left_the_queue()
    {
        var (calls, release) = (new Gauge(), new TaskCompletionSource());
        using var worker = await StartWorkerAsync(async (_, ct) =>
        {
            using var call = calls.Enter();
            await release.Task.WaitAsync(ct);
        });
        await Eventually.HoldsAsync(() => calls.Current == Concurrency);

        Task stopping = worker.StopAsync(CancellationToken.None);
        release.SetResult();

        await stopping.WaitAsync(Throwing.Patience);
        await worker.ExecuteTask;
        Assert.Equal(Enumerable.Range(0, 200 - _queue.Unread), _queue.Acked.Concat(_queue.DeadLetters).Select(int.Parse).Order());
        Assert.Empty(_queue.DeadLetters.Except(["42"]));
        Assert.InRange(_queue.Acked.Count, Concurrency, (16 * Concurrency) + 1);
        Assert.Equal(Concurrency, calls.Peak);
    }

    [Fact]
    public async Task A_hard_stop_ends_every_call_and_dead_letters_no_order()
    {
        var calls = new Gauge();
        using var worker = await StartWorkerAsync(async (_, ct) =>
        {
            using var call = calls.Enter();
            await Task.Delay(Timeout.Infinite, ct);
        });
        await Eventually.HoldsAsync(() => calls.Current == Concurrency);

        await worker.StopAsync(new CancellationToken(canceled: true)).WaitAsync(Throwing.Patience);

        Assert.True(worker.ExecuteTask.IsCanceled);
        Assert.Equal(0, calls.Current);
        Assert.Empty(_queue.Acked.Concat(_queue.DeadLetters).Except(["42"]));
    }

    private static HttpRequestException Answer(HttpStatusCode status) => new($"{status}", inner: null, status);

    private Task<Worker> StartWorkerAsync(Func<Order, CancellationToken, Task> ship) => StartAsync(_queue, _clock, ship);
}
