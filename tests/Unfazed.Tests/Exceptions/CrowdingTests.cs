namespace Unfazed.Tests;

/// <summary>Which failures an exception keeps when it cannot keep all.</summary>
public class CrowdingTests
{
    private readonly Exception _ending = new IOException("disk full");
    private readonly Exception _unseen = new InvalidOperationException("rollback failed");
    private readonly Exception[] _rows = [.. Enumerable.Range(0, 1001).Select(row => new FormatException($"{row}"))];

    private static ErrorPolicy Tolerant => OnError.Continue.For<FormatException>();

    [Theory]
    [InlineData(999, 0)]
    [InlineData(1000, 1)]
    [InlineData(1001, 2)]
    public void A_failed_rollback_is_kept_ahead_of_failures_that_a_policy_has_had(int badRows, int notKept)
    {
        Throwing.Caught(() => ResourceScope.Run(scope =>
        {
            scope.OnFailure(() => throw _unseen);
            _ = Tolerant.RunAll(_rows.Take(badRows).Append(_ending).Select(Step));
        }));

        Assert.Equal([.. _rows[..999], _unseen], _ending.GetSuppressed());
        Assert.Equal(notKept > 0, _ending.ToFullString().EndsWith($" {notKept} more, not kept", StringComparison.Ordinal));
    }

    [Fact]
    public void Handled_failures_do_not_push_out_one_that_was_attached_before_them()
    {
        _ending.AddSuppressed(_unseen);

        Throwing.Caught(() => _ = Tolerant.RunAll(_rows.Append(_ending).Select(Step)));

        Assert.Equal([_unseen, .. _rows[..999]], _ending.GetSuppressed());
    }

    [Fact]
    public async Task A_tasks_fault_that_the_policy_never_reached_is_kept_ahead_of_those_it_did()
    {
        await Throwing.CaughtAsync(async () => _ = await Tolerant.WhenAllAsync(_rows.Concat([_ending, _unseen]).Select(Task.FromException)));

        Assert.Equal([.. _rows[..999], _unseen], _ending.GetSuppressed());
    }

    [Fact]
    public void A_failed_rollback_is_kept_ahead_of_attempts_that_were_retried()
    {
        var (retry, attempts) = (new Retry { MaxAttempts = 1001, Delay = TimeSpan.Zero }, 0);

        Throwing.Caught(() => Resource.TryFinally(() => retry.Run(() => throw _rows[attempts++]), () => throw _unseen));

        Assert.Equal([.. _rows[..999], _unseen], _rows[1000].GetSuppressed());
    }

    [Fact]
    public async Task Awaiting_a_cached_task_again_does_not_count_its_overflow_again()
    {
        var cached = Task.WhenAll(_rows.Prepend(_ending).Select(Task.FromException));

        await OnError.Continue.RunAsync(() => cached);
        await OnError.Continue.RunAsync(() => cached);

        Assert.EndsWith(" 1 more, not kept", _ending.ToFullString());
    }

    [Fact]
    public async Task What_a_cancelled_task_carries_is_kept_ahead_of_handled_failures_unless_a_retry_had_accepted_it()
    {
        using var stop = new CancellationTokenSource();
        var retry = new Retry { Delay = TimeSpan.FromDays(1) };
        var retried = retry.RunAsync(_ => Task.FromException(new TimeoutException()), stop.Token).AsTask();
        var carrier = new OperationCanceledException();
        carrier.AddSuppressed(_unseen);
        await stop.CancelAsync();
        Task[] tasks = [.. _rows[..1000].Append(_ending).Append(carrier).Select(Task.FromException), retried];

        await Throwing.CaughtAsync(async () => _ = await Tolerant.WhenAllAsync(tasks, stop.Token));

        Assert.Equal([.. _rows[..999], _unseen], _ending.GetSuppressed());
    }

    [Fact]
    public void Of_a_full_list_those_that_a_handler_has_read_go_first_and_each_that_goes_is_counted_once()
    {
        Array.ForEach(_rows[..2], _ending.AddSuppressed);
        OnError.Handle(e => e.GetSuppressed()).Run(() => throw _ending);
        Exception[] unread = [.. Enumerable.Range(0, 1003).Select(_ => new TimeoutException())];

        OnError.Continue.RunAsync(() => Task.WhenAll(unread.Prepend(_ending).Select(Task.FromException))).Now();

        Assert.Equal(unread[..1000], _ending.GetSuppressed());
        Assert.EndsWith(" 5 more, not kept", _ending.ToFullString());
    }

    private static Action Step(Exception failure) => () => throw failure;
}
