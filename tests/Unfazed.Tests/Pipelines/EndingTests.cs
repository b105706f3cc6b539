namespace Unfazed.Tests;

public class EndingTests
{
    [Fact]
    public async Task A_failure_rate_is_judged_even_if_the_last_successes_finish_while_the_run_waits()
    {
        for (int round = 0; round < 50; round++)
        {
            var handled = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
            async IAsyncEnumerable<int> Source()
            {
                yield return 0;
                await handled.Task;
                await Task.Yield();
                yield return 1;
            }

            var run = Source().AsFailable(OnError.Continue).MaxFailureRate(0.25, afterItems: 2).OnFailure(_ => handled.SetResult())
                .ForEachAsync(x => x == 0 ? throw new FormatException() : Task.CompletedTask, maxConcurrency: 2);

            Assert.Equal((1, 1, 2), Assert.IsType<TooManyFailuresException>(await run.Thrown()).Report.Totals());
        }
    }

    [Fact]
    public async Task A_handler_that_is_cancelled_by_one_of_two_tokens_ends_the_run_in_that_token_s_name()
    {
        using CancellationTokenSource shutdown = new(), request = new();
        Exception failure = new FormatException(), fromCleanup = new IOException();
        Report last = default;

        var thrown = await Enumerable.Range(0, 3).AsFailable(OnError.Continue).WithCancellation(shutdown.Token)
            .Select(_ => Throwing.Origin(failure))
            .OnEnd(report => last = report)
            .OnFailureAsync(async (_, token) =>
            {
                await shutdown.CancelAsync();
                Resource.TryFinally(token.ThrowIfCancellationRequested, () => throw fromCleanup);
            })
            .CountAsync(request.Token).Thrown();

        Assert.Equal(shutdown.Token, Assert.IsType<OperationCanceledException>(thrown, exactMatch: false).CancellationToken);
        Assert.Equal([failure, fromCleanup], thrown.GetSuppressed());
        Assert.Equal((0, 1, 0), last.Totals());
    }
}
