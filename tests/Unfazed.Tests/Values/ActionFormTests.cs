namespace Unfazed.Tests;

/// <summary>Lambdas that return nothing, or a task of nothing.</summary>
public class ActionFormTests
{
    private readonly List<object> _log = [];
    private readonly IOException _error = new();

    [Fact]
    public void Try_gives_an_actions_failure_and_lets_cancellation_pass()
    {
        Assert.True(Result.Try(() => _log.Add(1)).IsSuccess);
        Assert.True(Result.Try<object>(2, _log.Add).IsSuccess);
        Assert.Equal([1, 2], _log);
        Assert.Same(_error, Result.Try(() => throw _error).Error);
        Assert.Throws<OperationCanceledException>(() => Result.Try(new CancellationToken(canceled: true).ThrowIfCancellationRequested));
    }

    [Fact]
    public async Task TryAsync_awaits_a_task_that_has_no_value()
    {
        Result<ValueTuple>[] failures =
        [
            await Result.TryAsync(async () => await FailAsync(0)), await Result.TryAsync(async token => await FailAsync(0, token)),
            await Result.TryAsync(() => FailAsync(0)), await Result.TryAsync(token => FailAsync(0, token)),
        ];

        Assert.All(failures, failure => Assert.Same(_error, failure.Error));
        Assert.True((await Result.TryAsync(async () => await Task.Yield())).IsSuccess);
        await Assert.ThrowsAsync<TaskCanceledException>(async () => await Result.TryAsync(token => Task.Delay(-1, token), new(true)));
        await Assert.ThrowsAsync<TaskCanceledException>(async () => await Result.TryAsync(async ct => await Task.Delay(-1, ct), new(true)));
    }

    [Fact]
    public async Task MapAsync_throws_the_late_failure_of_a_step_that_has_no_value()
    {
        var (result, option) = (Result.Success(1), Option.Some(1));
        Func<Task>[] chains =
        [
            async () => _ = await result.MapAsync(async n => await FailAsync(n)),
            async () => _ = await result.MapAsync(FailAsync, CancellationToken.None),
            async () => _ = await Task.FromResult(result).MapAsync(n => FailAsync(n)),
            async () => _ = await Task.FromResult(result).MapAsync(async (n, token) => await FailAsync(n, token)),
            async () => _ = await ValueTask.FromResult(result).MapAsync(n => new ValueTask(FailAsync(n))),
            async () => await option.MapAsync(async n => await FailAsync(n)),
            async () => await option.MapAsync(FailAsync, CancellationToken.None),
            async () => await Task.FromResult(option).MapAsync(n => FailAsync(n)),
            async () => await Task.FromResult(option).MapAsync(async (n, token) => await FailAsync(n, token)),
            async () => await ValueTask.FromResult(option).MapAsync(n => new ValueTask(FailAsync(n))),
        ];

        await Assert.AllAsync(chains, async chain => Assert.Same(_error, await Throwing.CaughtAsync(chain)));
    }

    [Fact]
    public async Task TryMapAsync_returns_it_and_lets_cancellation_pass()
    {
        var (one, cancelled) = (Result.Success(1), new CancellationToken(canceled: true));

        Assert.Same(_error, (await one.TryMapAsync(async n => await FailAsync(n))).Error);
        Assert.Same(_error, (await Task.FromResult(one).TryMapAsync(FailAsync, CancellationToken.None)).Error);
        Assert.Same(_error, (await ValueTask.FromResult(one).TryMapAsync(n => new ValueTask(FailAsync(n)))).Error);
        await Assert.ThrowsAsync<TaskCanceledException>(() => one.TryMapAsync((_, token) => Task.Delay(-1, token), cancelled).AsTask());
    }

    [Fact]
    public async Task The_next_step_waits_for_one_that_has_no_value_and_gets_its_finished_task()
    {
        var gate = new TaskCompletionSource();

        var chain = Result.Success(1).MapAsync(_ => gate.Task).MapAsync(task => task.IsCompletedSuccessfully);
        Assert.False(chain.IsCompleted);
        gate.SetResult();

        Assert.Equal(Result.Success(true), await chain);
        Assert.Equal(Option.Some<Task>(null), await Option.Some(1).MapAsync(_ => (Task)null));
    }

    [Fact]
    public void IfNotNull_calls_an_action_only_with_a_value()
    {
        "a".IfNotNull(text => _log.Add(text.Length));
        ((int?)-2).IfNotNull(number => _log.Add(Math.Abs(number)));
        3.IfNotNull(number => _log.Add(number));
        ((string)null).IfNotNull(_log.Add);
        ((int?)null).IfNotNull(number => _log.Add(number));

        Assert.Equal([1, 2, 3], _log);
    }

    [Fact]
    public void A_collectors_action_runs_once_and_leaves_the_result()
    {
        Assert.Equal(100, ParallelEnumerable.Range(0, 100).Collect(c => c.Count().Then(count => _log.Add(count))));
        Assert.Equal([100L], _log);
    }

    [Fact]
    public void A_table_of_actions_runs_the_first_match_and_says_whether_there_was_one()
    {
        void Page(int severity) => _log.Add($"page {severity}");
        void Mail(int severity) => _log.Add($"mail {severity}");

        // begin-snippet: decision-actions
        var alerts = new DecisionTable<int>()
            .When(severity => severity >= 8, Page)
            .When(severity => severity >= 4, Mail);

        bool matched = alerts.Decide(9);   // pages, and does not mail
        // end-snippet

        Assert.Equal((true, true, false), (matched, alerts.Decide(5), alerts.Decide(1)));
        Assert.Equal(["page 9", "mail 5"], _log);
    }

    private async Task FailAsync(int number, CancellationToken token = default)
    {
        await Task.Delay(number, token);
        await Task.Yield();
        throw _error;
    }
}
