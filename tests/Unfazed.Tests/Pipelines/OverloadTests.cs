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
    public async Task Lambdas_with_no_token_bind_too_and_an_async_one_is_awaited()
    {
        List<int> seen = [];
        async Task Note(int x) => seen.Add(await NextTask(x, default));
        var (sync, async) = (new[] { 0 }.AsFailable(OnError.Throw), AsyncEnumerable.Range(0, 1).AsFailable(OnError.Throw));

        await sync.SelectAsync(async x => await NextTask(x, default)).WhereAsync(async x => await NextTask(x, default) > 0)
            .ForEachAsync(Note);
        await sync.WhereAsync(x => Task.FromResult(x == 0)).SelectAsync(x => NextValueTask(x, default))
            .ForEachAsync(async x => await Note(x));
        await sync.WhereAsync(x => ValueTask.FromResult(x == 0), 2).ForEachAsync(x => Note(x));
        await sync.ForEachAsync(async x => await Note(x));
        await sync.ForEachAsync(Note, maxConcurrency: 2);
        await sync.ForEachChunkAsync(1, async chunk => await Note(chunk[0]));
        await sync.ForEachChunkAsync(1, (chunk, _) => Note(chunk[0]));
        await async.ForEachChunkAsync(1, chunk => Note(chunk[0]));
        await async.ForEachAsync(x => Note(x), CancellationToken.None);
        await async.ForEachAsync(async x => await Note(x), default);
        await sync.ForEachAsync(Note, CancellationToken.None);
        await sync.ForEachAsync(async x => await Note(x), cancellationToken: default);
        await async.ForEachAsync(seen.Add, CancellationToken.None);

        Assert.Equal([2, 2, .. Enumerable.Repeat(1, 10), 0], seen);
    }

    [Fact]
    public async Task A_method_group_with_both_shapes_binds_as_it_did_before_there_were_two()
    {
        var numbers = new[] { 10 }.AsFailable(OnError.Throw);

        Assert.Equal(["plain"], numbers.Select(TwoShapes.Describe).ToList());
        Assert.Equal(["token"], await numbers.SelectAsync(TwoShapes.DescribeAsync).ToListAsync());
        Assert.Equal(["token"], await numbers.SelectAsync(TwoShapes.DescribeAsync, 2).ToListAsync());
        Assert.Equal(["a"], new[] { "a", "A" }.AsFailable(OnError.Throw).Distinct(StringComparer.OrdinalIgnoreCase).ToList());
        Assert.Equal([1], await new[] { 1, 1 }.ToAsyncEnumerable().AsFailable(OnError.Throw).Distinct().ToListAsync());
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
            await AsyncResourceScope.GetAsync(
                async (_, ct) => await OneTask(ct)), await AsyncResourceScope.GetAsync((_, ct) => OneTask(ct)),
            await Resource.UseAsync(
                Stream.Null, async (_, ct) => await OneTask(ct)), await Resource.UseAsync(Stream.Null, (_, ct) => OneTask(ct)),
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

    private static class TwoShapes
    {
        public static string Describe(int _) => "plain";

        public static string Describe(int _, int index) => $"indexed {index}";

        public static Task<string> DescribeAsync(int _) => Task.FromResult("no token");

        public static Task<string> DescribeAsync(int _, CancellationToken token) => Task.Run(() => "token", token);
    }
}
