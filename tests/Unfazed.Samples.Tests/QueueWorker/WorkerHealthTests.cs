using System.Net;
using Microsoft.Extensions.Diagnostics.HealthChecks;
using Microsoft.Extensions.Time.Testing;
using QueueWorker;
using static Unfazed.Samples.Tests.TestWorker;

namespace Unfazed.Samples.Tests;

public class WorkerHealthTests
{
    private readonly FakeTimeProvider _clock = new();
    private readonly OpenQueue _queue = new();
    private readonly WorkerHealth _health;

    public WorkerHealthTests() => _health = new(Options(), _clock);

    [Fact]
    public async Task An_idle_worker_is_healthy_and_a_stuck_one_is_not_until_a_message_settles()
    {
        TaskCompletionSource called = new(), unstuck = new();
        using var worker = await StartAsync(_queue, _clock, ShipAsync, _health);
        _clock.Advance(TimeSpan.FromDays(1));
        Assert.Equal(HealthStatus.Healthy, await StatusAsync());

        _queue.Send(1);
        await called.Task.WaitAsync(Throwing.Patience);
        TimeSpan stuckFor = await AdvanceUntilAsync(HealthStatus.Unhealthy);

        Assert.InRange(stuckFor, UnhealthyAfter, TimeLimit);
        Assert.Equal("Stuck, with 1 pending.", (await _health.CheckHealthAsync(new())).Description);
        _queue.Send(2);
        await AdvanceUntilAsync(HealthStatus.Healthy);

        unstuck.SetResult();
        await worker.StopAsync(CancellationToken.None);
        _clock.Advance(TimeSpan.FromDays(1));
        Assert.Equal(HealthStatus.Healthy, await StatusAsync());

        Task ShipAsync(Order order, CancellationToken token) => called.TrySetResult() ? unstuck.Task : Task.CompletedTask;
    }

    [Fact]
    public async Task A_paused_worker_is_degraded_however_long_and_healthy_when_the_warehouse_is_back()
    {
        bool isDown = true;
        using var worker = await StartAsync(_queue, _clock, (_, _) => Volatile.Read(ref isDown) ? Down() : Task.CompletedTask, _health);
        _queue.Send(1);
        await AdvanceUntilAsync(HealthStatus.Degraded);

        _clock.Advance(UnhealthyAfter + TimeSpan.FromSeconds(1));

        Assert.Equal(HealthStatus.Degraded, await StatusAsync());
        Volatile.Write(ref isDown, false);
        await AdvanceUntilAsync(HealthStatus.Healthy);
    }

    [Fact]
    public async Task A_worker_that_has_given_up_is_unhealthy()
    {
        using var worker = await StartAsync(_queue, _clock, (_, _) => Down(), _health);
        _queue.Send(1);

        await AdvanceUntilAsync(HealthStatus.Unhealthy);

        Assert.IsType<HttpRequestException>(await Throwing.CaughtAsync(() => worker.ExecuteTask));
        Assert.Equal("The run has failed.", (await _health.CheckHealthAsync(new())).Description);
    }

    private static Task Down() => Task.FromException(new HttpRequestException("Down.", inner: null, HttpStatusCode.ServiceUnavailable));

    private async Task<HealthStatus> StatusAsync() => (await _health.CheckHealthAsync(new())).Status;

    // Reports come from a timer, so the clock must keep moving.
    private async Task<TimeSpan> AdvanceUntilAsync(HealthStatus status)
    {
        long start = _clock.GetTimestamp();
        await Eventually.HoldsAsync(async () =>
        {
            _clock.Advance(TimeSpan.FromSeconds(5));
            return await StatusAsync() == status;
        });
        return _clock.GetElapsedTime(start);
    }
}
