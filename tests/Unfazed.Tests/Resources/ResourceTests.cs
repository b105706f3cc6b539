namespace Unfazed.Tests;

public class ResourceTests
{
    private readonly List<string> _log = [];

    [Fact]
    public async Task A_value_is_released_once_under_racing_threads_and_then_unreadable()
    {
        for (int round = 0; round < 100; round++)
        {
            int released = 0;
            var sync = Resource.Of(1, x => Interlocked.Add(ref released, x));
            var async = Resource.OfAsync(10, x => Task.Run(() => Interlocked.Add(ref released, x)));
            Assert.Equal((1, 10), (sync.Value, async.Value));

            await Parallel.ForAsync(0, 4, async (_, _) =>
            {
                sync.Dispose();
                await async.DisposeAsync();
            });

            Assert.Equal(11, released);
            Assert.Throws<ObjectDisposedException>(() => sync.Value);
            Assert.Throws<ObjectDisposedException>(() => async.Value);
        }
    }

    [Fact]
    public void A_release_that_throws_is_not_tried_again()
    {
        var resource = Resource.Defer(() => throw new IOException());

        Assert.Throws<IOException>(resource.Dispose);
        Assert.Null(Record.Exception(resource.Dispose));
    }

    [Fact]
    public async Task Null_resources_are_skipped()
    {
        Resource.Of<string>(null, _log.Add).Dispose();
        await Resource.OfAsync<string>(null, _ => throw new IOException()).DisposeAsync();

        Assert.True(Resource.Use((Stream)null, stream => stream is null));
        Assert.True(await Resource.UseAsync((Stream)null, (stream, _) => ValueTask.FromResult(stream is null)));
        Assert.Empty(_log);
    }

    [Fact]
    public void A_task_that_was_not_awaited_is_refused()
    {
        var opening = Task.FromResult(Stream.Null);
        Action[] mistakes =
        [
            () => new ResourceScope().Add(opening), () => new AsyncResourceScope().Add(opening), () => Resource.Use(opening, _ => 1),
            () => Resource.UseAsync(opening, (_, _) => ValueTask.FromResult(1)).Now(),
        ];

        Assert.All(mistakes, mistake => Assert.Contains("Await it", Assert.Throws<ArgumentException>("resource", mistake).Message));
    }

    [Fact]
    public async Task A_null_cleanup_or_body_is_refused_after_the_others_have_run()
    {
        var failure = new IOException();

        var sync = Assert.Throws<ArgumentNullException>(
            "cleanups", () => Resource.TryFinally(() => _log.Add("a"), null, () => _log.Add("b")));
        var async = await Throwing.CaughtAsync(
            async () => await Resource.TryFinallyAsync(async () => await Log("c"), null, () => throw failure));
        Assert.Throws<ArgumentNullException>("body", () => Resource.TryFinally(null, () => _log.Add("d")));
        Assert.Throws<ArgumentNullException>("body", () => Resource.Use(Resource.Of("e", _log.Add), null));
        await Assert.ThrowsAsync<ArgumentNullException>(
            "body", async () => await Resource.UseAsync(Resource.DeferAsync(async () => await Log("f")), null));

        Assert.Equal("abcdef", string.Concat(_log));
        Assert.Same(failure, async);
        Assert.All([sync, Assert.Single(async.GetSuppressed())], refusal => Assert.Contains("index 0 is null", refusal.Message));
    }

    [Fact]
    public async Task Async_bodies_get_the_token_and_cleanups_run_after_cancellation()
    {
        var token = new CancellationToken(canceled: true);
        Func<Task>[] runs =
        [
            async () => await Resource.TryFinallyAsync(async ct => await Task.Delay(-1, ct), [async () => await Log("a")], token),
            async () => await Resource.UseAsync(Resource.Of("b", _log.Add), async (_, ct) => await Task.Delay(-1, ct), token),
            async () => await AsyncResourceScope.RunAsync(async (scope, ct) => await Task.Delay(scope.Add(-1, _ => _log.Add("c")), ct), token),
        ];

        foreach (var run in runs)
        {
            Assert.IsType<TaskCanceledException>(await Throwing.CaughtAsync(run));
        }

        Assert.Equal("abc", string.Concat(_log));
    }

    [Fact]
    public void Use_and_TryFinally_allocate_nothing() => Assert.Equal(0, Allocation.Of(() =>
    {
        Resource.Use(Stream.Null, static stream => stream.Length);
        Resource.TryFinally(static () => { }, static () => { }, static () => { });
    }));

    [Fact]
    public async Task A_null_body_is_refused_at_the_call_unless_the_release_has_to_wait()
    {
        var gate = new TaskCompletionSource();
        Func<IAsyncDisposable, CancellationToken, ValueTask<int>> noBody = null;

        Assert.Throws<ArgumentNullException>(
            "body", () => Resource.UseAsync(Resource.DeferAsync(() => Task.CompletedTask), noBody).AsTask().Status);
        var refused = Resource.UseAsync(Resource.DeferAsync(() => gate.Task), noBody).AsTask();
        Assert.False(refused.IsCompleted);
        gate.SetResult();

        await Assert.ThrowsAsync<ArgumentNullException>("body", () => refused);
    }

    [Fact]
    public async Task A_body_that_throws_before_it_waits_fails_the_task_and_not_the_call()
    {
        var failure = new IOException();

        var withValue = Resource.UseAsync(Resource.Defer(() => { }), (_, _) => ValueTask.FromException<int>(failure)).AsTask();
        var without = Resource.UseAsync(Resource.Defer(() => { }), (_, _) => ValueTask.FromException(failure)).AsTask();

        Assert.Same(failure, await Throwing.CaughtAsync(() => withValue));
        Assert.Same(failure, await Throwing.CaughtAsync(() => without));
    }

    private async Task Log(string name)
    {
        await Task.Yield();
        _log.Add(name);
    }
}
