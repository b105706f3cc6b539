namespace Unfazed.Tests;

/// <summary>That this file compiles, with no cast and with System.Linq in scope, is the point.</summary>
public class OverloadTests
{
    [Fact]
    public async Task Async_lambdas_task_lambdas_and_method_groups_bind_in_pipelines()
    {
        var values = await AsyncEnumerable.Range(0, 2).Select(x => x).AsFailable(OnError.Throw)
            .SelectAsync(async (x, ct) => await NextTask(x, ct))
            .SelectAsync((x, ct) => NextTask(x, ct))
            .SelectAsync((x, ct) => NextValueTask(x, ct))
            .SelectAsync(NextTask)
            .SelectAsync(NextValueTask, maxConcurrency: 2)
            .WhereAsync(async (x, ct) => await NextTask(x, ct) > 0)
            .AsAsyncEnumerable()
            .Select(x => x)
            .ToListAsync();
        var pipeline = values.AsFailable(OnError.Throw);
        Report[] reports =
        [
            await pipeline.ForEachAsync(async (x, ct) => await NextTask(x, ct)),
            await pipeline.ForEachAsync((_, ct) => Task.Delay(0, ct)),
            await pipeline.ForEachAsync(NextTask),
            await pipeline.ForEachAsync((_, ct) => Pause(ct)),
            await OnError.Throw.RunAllAsync([async ct => await Pause(ct), Pause]),
            await OnError.Throw.RunAllAsync([ct => Task.Delay(0, ct), OneTask]),
        ];

        Assert.Equal([5, 6], values);
        Assert.All(reports, report => Assert.Equal(2, report.Succeeded));
    }

    [Fact]
    public async Task They_bind_in_calls_retries_and_scopes()
    {
        var (policy, retry) = (OnError.Throw, new Retry());
        int[] ones =
        [
            await policy.GetAsync(async ct => await OneTask(ct)), await policy.GetAsync(async () => await OneTask(default)),
            await policy.GetAsync(OneTask), await policy.GetAsync(OneValueTask),
            (await policy.TryAsync(async ct => await OneTask(ct))).ValueOrThrow(), (await policy.TryAsync(OneTask)).ValueOrThrow(),
            (await Result.TryAsync(async ct => await OneTask(ct))).ValueOrThrow(), (await Result.TryAsync(OneValueTask)).ValueOrThrow(),
            await retry.GetAsync(async ct => await OneTask(ct)), await retry.GetAsync(OneTask), await retry.GetAsync(OneValueTask),
            await AsyncResourceScope.GetAsync(async (_, ct) => await OneTask(ct)), await AsyncResourceScope.GetAsync((_, ct) => OneTask(ct)),
            await Resource.UseAsync(Stream.Null, async (_, ct) => await OneTask(ct)), await Resource.UseAsync(Stream.Null, (_, ct) => OneTask(ct)),
        ];

        Assert.All(ones, one => Assert.Equal(1, one));
        Assert.True(await policy.RunAsync(Pause) && await policy.RunAsync(OneTask)
            && await policy.RunAsync(async () => await Task.Yield()));
    }

    private static Task<int> NextTask(int x, CancellationToken token) => Task.Run(() => x + 1, token);

    private static ValueTask<int> NextValueTask(int x, CancellationToken token) => new(NextTask(x, token));

    private static Task<int> OneTask(CancellationToken token) => NextTask(0, token);

    private static ValueTask<int> OneValueTask(CancellationToken token) => NextValueTask(0, token);

    private static ValueTask Pause(CancellationToken token) => new(OneTask(token));
}
