using System.Collections.Concurrent;
using Microsoft.Extensions.Hosting.Internal;
using Microsoft.Extensions.Logging.Abstractions;
using Microsoft.Extensions.Time.Testing;
using QueueWorker;

namespace Unfazed.Samples.Tests;

public class WorkerTests
{
    private const int Concurrency = 4;

    private static readonly TimeSpan TimeLimit = TimeSpan.FromMinutes(1);

    private readonly FakeTimeProvider _clock = new();

    // Of these, 42 is poison.
    private readonly InProcessQueue _queue = new(MadeUpOrders.Messages(200));

    [Fact]
    public async Task A_stuck_message_holds_up_no_ack_or_nack_and_is_dead_lettered_at_its_timeout()
    {
        using var worker = await StartAsync((order, ct) => Task.Delay(order.Id == 0 ? Timeout.Infinite : 0, ct));

        await Eventually.HoldsAsync(() => _queue.Acked.Count == 198 && !_queue.DeadLetters.IsEmpty);
        Assert.Equal(["42"], _queue.DeadLetters);
        _clock.Advance(TimeLimit);

        await worker.ExecuteTask.WaitAsync(Throwing.Patience);
        Assert.Equal(["42", "0"], _queue.DeadLetters);
    }

    [Fact]
    public async Task An_order_that_ships_as_its_time_runs_out_is_acked()
    {
        var shipped = new TaskCompletionSource();
        using var worker = await StartAsync((order, _) => order.Id == 0 ? shipped.Task : Task.CompletedTask);
        await Eventually.HoldsAsync(() => _queue.Acked.Count == 198);

        _clock.Advance(TimeLimit);
        shipped.SetResult();

        await worker.ExecuteTask.WaitAsync(Throwing.Patience);
        Assert.Contains("0", _queue.Acked);
        Assert.Equal(["42"], _queue.DeadLetters);
    }

    [Fact]
    public async Task An_outage_is_retried_and_a_bug_is_not()
    {
        ConcurrentDictionary<int, int> attempts = [];
        using var worker = await StartAsync((order, _) => (order.Id, attempts.AddOrUpdate(order.Id, 1, (_, count) => count + 1)) switch
        {
            (1, 1) or (2, _) => throw new IOException(),
            (3, _) => throw new InvalidOperationException(),
            _ => Task.CompletedTask,
        });

        await worker.ExecuteTask.WaitAsync(Throwing.Patience);

        Assert.Equal([1, 2, 4, 1], Enumerable.Range(0, 4).Select(id => attempts[id]));
        Assert.Equal(["2", "3", "42"], _queue.DeadLetters.Order());
        Assert.Equal(197, _queue.Acked.Count);
    }

    [Fact]
    public async Task A_stop_acks_every_message_that_left_the_queue()
    {
        var (calls, release) = (new Gauge(), new TaskCompletionSource());
        using var worker = await StartAsync(async (_, ct) =>
        {
            using var call = calls.Enter();
            await release.Task.WaitAsync(ct);
        });
        await Eventually.HoldsAsync(() => calls.Current == Concurrency);

        Task stopping = worker.StopAsync(CancellationToken.None);
        release.SetResult();

        await stopping.WaitAsync(Throwing.Patience);
        await worker.ExecuteTask;
        Assert.Equal(Enumerable.Range(0, 200 - _queue.Unread), _queue.Acked.Select(int.Parse).Order());
        Assert.InRange(_queue.Acked.Count, Concurrency, 4 * Concurrency + 1);
        Assert.Equal(Concurrency, calls.Peak);
    }

    [Fact]
    public async Task A_hard_stop_ends_every_call_and_dead_letters_nothing()
    {
        var calls = new Gauge();
        using var worker = await StartAsync(async (_, ct) =>
        {
            using var call = calls.Enter();
            await Task.Delay(Timeout.Infinite, ct);
        });
        await Eventually.HoldsAsync(() => calls.Current == Concurrency);

        await worker.StopAsync(new CancellationToken(canceled: true)).WaitAsync(Throwing.Patience);

        Assert.True(worker.ExecuteTask.IsCanceled);
        Assert.Equal(0, calls.Current);
        Assert.Empty(_queue.Acked.Concat(_queue.DeadLetters));
    }

    private async Task<Worker> StartAsync(Func<Order, CancellationToken, Task> ship)
    {
        var retry = new RetryOptions { MaxAttempts = 4, Delay = TimeSpan.Zero };
        var options = new WorkerOptions { Concurrency = Concurrency, Timeout = TimeLimit, Retry = retry };
        var lifetime = new ApplicationLifetime(NullLogger<ApplicationLifetime>.Instance);
        var worker = new Worker(_queue, new Warehouse(ship), options, _clock, lifetime, NullLogger<Worker>.Instance);
        await worker.StartAsync(CancellationToken.None);
        return worker;
    }

    private sealed class Warehouse(Func<Order, CancellationToken, Task> ship) : IWarehouse
    {
        public Task ShipAsync(Order order, CancellationToken cancellationToken) => ship(order, cancellationToken);
    }
}
