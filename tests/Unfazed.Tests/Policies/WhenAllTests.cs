namespace Unfazed.Tests;

public class WhenAllTests
{
    private readonly Exception _first = new IOException();
    private readonly Exception _second = new FormatException();
    private readonly Exception _third = new IOException();
    private readonly TaskCompletionSource<int> _slow = new();

    [Fact]
    public async Task Every_value_and_every_fault_of_every_task_is_kept_in_order()
    {
        Task<int>[] tasks = [Task.FromResult(1), _slow.Task, Task.FromException<int>(_third), Task.FromResult(4)];

        var all = OnError.Continue.WhenAllAsync(tasks);
        _slow.SetException([_first, _second]);
        var batch = await all;

        Assert.Equal([1, 4], batch.Values);
        Assert.Equal(2, batch.Report.Succeeded);
        Assert.Equal([(1, tasks[1], _first), (1, tasks[1], _second), (2, tasks[2], _third)], batch.Failures.Select(
            f => (f.Index, f.Item, f.Exception)));
        Assert.Null((await OnError.Throw.WhenAllAsync([Task.CompletedTask])).ToAggregateException());
    }

    [Fact]
    public async Task An_unhandled_failure_waits_for_the_rest_and_carries_all_the_others()
    {
        var all = OnError.Continue.For<IOException>().WhenAllAsync([Task.FromException(_first), Task.FromException(_second), _slow.Task])
            .AsTask();
        Assert.False(all.IsCompleted);
        _slow.SetException(_third);

        Assert.Same(_second, await Throwing.CaughtAsync(() => all));
        Assert.Equal([_first, _third], _second.GetSuppressed());
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_translated_failure_is_not_also_suppressed(bool wrappedTwice)
    {
        var policy = OnError.Translate(e => new InvalidDataException("", wrappedTwice ? new IOException("", e) : e));

        var thrown = await Throwing.CaughtAsync(
            async () => await policy.WhenAllAsync([Task.FromException(_first), Task.FromException(_second)]));

        Assert.Same(_first, thrown.RootCause());
        Assert.Equal([_second], thrown.GetSuppressed());
    }

    [Fact]
    public async Task Cancellation_is_thrown_only_when_no_real_failure_is()
    {
        var token = new CancellationToken(canceled: true);
        var carrier = new OperationCanceledException();
        carrier.AddSuppressed(_third);
        Task[] tasks = [Task.FromCanceled(token), Task.FromException(carrier), Task.FromException(_first)];

        var cancelled = await Throwing.CaughtAsync(async () => _ = await OnError.Continue.WhenAllAsync(tasks, token));
        var failed = await Throwing.CaughtAsync(async () => await OnError.Throw.WhenAllAsync(tasks, token));

        Assert.Equal([_third, _first], Assert.IsType<TaskCanceledException>(cancelled).GetSuppressed());
        Assert.Same(_first, failed);
        Assert.Equal([_third], failed.GetSuppressed());
    }

    [Fact]
    public async Task A_task_that_timed_out_is_a_failure()
    {
        var timeout = new TaskCanceledException("", new TimeoutException());
        async Task TimeOut() => await Task.FromException(timeout);

        var report = await OnError.Continue.WhenAllAsync([TimeOut()]);

        Assert.Same(timeout, Assert.Single(report.Failures).Exception);
    }

    [Fact]
    public async Task Tasks_started_before_the_sequence_failed_are_awaited()
    {
        using var tasks = new StrictSequence<Task>(new[] { 0, 1 }.Select(i => i == 0 ? _slow.Task : throw _first), disposeError: _second);

        var all = OnError.Continue.WhenAllAsync(tasks).AsTask();
        Assert.False(all.IsCompleted);
        _slow.SetException(_third);

        Assert.Same(_first, await Throwing.CaughtAsync(() => all));
        Assert.Equal([_second, _third], _first.GetSuppressed());
    }

    [Fact]
    public async Task A_null_task_is_refused_without_losing_the_others()
    {
        var refusal = await Assert.ThrowsAsync<ArgumentNullException>(
            "tasks", async () => _ = await OnError.Continue.WhenAllAsync([Task.CompletedTask, null, Task.FromException(_first)]));

        Assert.Contains("index 1", refusal.Message);
        Assert.Equal([_first], refusal.GetSuppressed());
    }
}
