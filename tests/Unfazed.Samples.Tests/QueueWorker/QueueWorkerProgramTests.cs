namespace Unfazed.Samples.Tests;

public class QueueWorkerProgramTests
{
    [Fact]
    public async Task With_no_broker_it_handles_its_own_messages_and_exits()
    {
        using var worker = new WorkerProcess();

        await worker.AssertExitsWithAsync(0);

        WorkerProcess.AssertHandledOnce(500, worker);
        Assert.Contains("496 succeeded, 4 failed", worker.Log);
        Assert.Contains("The warehouse is down.", worker.Log);
    }

    [Fact]
    public async Task The_health_endpoint_tells_of_messages_that_are_stuck()
    {
        using var worker = new WorkerProcess("--Worker:Timeout=01:00:00", "--Worker:UnhealthyAfter=00:00:01");

        await worker.UntilHealthIsAsync("503 Unhealthy");

        await worker.UntilLoggedAsync("Stuck, with ");
    }

    [Fact]
    public async Task Sigterm_finishes_what_was_read()
    {
        using var worker = new WorkerProcess("--Worker:Concurrency=1");
        await worker.UntilLoggedAsync("Trying order 33");

        worker.SendSigterm();

        await worker.AssertExitsWithAsync(0);
        Assert.InRange(worker.Finished, 34, 499);
        WorkerProcess.AssertHandledOnce(worker.Finished, worker);
    }

    [Fact]
    public async Task A_drain_that_outlasts_the_shutdown_timeout_is_cut_short_and_reported()
    {
        using var worker = new WorkerProcess("--Worker:Concurrency=1", "--Worker:Timeout=01:00:00", "--ShutdownTimeoutSeconds=1");
        await worker.UntilLoggedAsync("Trying order 33");

        worker.SendSigterm();

        await worker.AssertExitsWithAsync(1);
        Assert.Contains("33 succeeded, 0 failed", worker.Log);
    }

    [Theory]
    [InlineData("Concurrency=0", "Concurrency")]
    [InlineData("Concurrency=many", "Concurrency")]
    [InlineData("Timeout=00:00:00", "Timeout")]
    [InlineData("Retry:MaxAttempts=0", "MaxAttempts")]
    [InlineData("UnhealthyAfter=00:00:00", "UnhealthyAfter")]
    [InlineData("Warehouse=no-scheme", "http://")]
    [InlineData("Broker=no-scheme", "amqp://")]
    public async Task A_bad_setting_is_named_before_anything_is_read(string setting, string named)
    {
        using var worker = new WorkerProcess($"--Worker:{setting}");

        await worker.AssertExitsWithAsync(2);

        Assert.StartsWith("Bad settings: ", worker.Log.Trim());
        Assert.Contains(named, worker.Log);
        Assert.Empty(worker.Tried);
    }
}
