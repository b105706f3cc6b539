namespace Unfazed.Tests;

public class ScopeTests
{
    private readonly List<string> _log = [];
    private readonly Exception _failure = new IOException();

    [Fact]
    public void Resources_acquired_before_one_that_throws_are_released_in_reverse_and_nulls_are_skipped()
    {
        var thrown = Throwing.Caught(() => ResourceScope.Run(scope =>
        {
            scope.Add(Logging("a"));
            Assert.Equal("b", scope.Add("b", _log.Add));
            Assert.Null(scope.Add<Stream>(null));
            Assert.Null(scope.Add<string>(null, _log.Add));
            scope.Add(Throwing.Origin(_failure), _ => _log.Add("never"));
        }));

        Throwing.AssertThrownFromOrigin(_failure, thrown);
        Assert.Empty(thrown.GetSuppressed());
        Assert.Equal(["b", "a"], _log);
    }

    [Fact]
    public async Task An_async_scope_takes_every_kind_of_resource_and_prefers_async_disposal()
    {
        int value = await AsyncResourceScope.GetAsync((scope, _) =>
        {
            scope.Add(new Both(_log));
            scope.Add(Logging("b"));
            scope.Add("c", _log.Add);
            scope.AddAsync("d", async name => await LogAsync(name));
            scope.AddAsync("e", LogAsync);
            scope.Defer(() => _log.Add("f"));
            scope.DeferAsync(async () => await LogAsync("g"));
            scope.OnSuccess(() => _log.Add("h"));
            scope.OnSuccessAsync(async () => await LogAsync("i"));
            scope.OnFailure(() => _log.Add("never"));
            scope.OnFailureAsync(async () => await LogAsync("never"));
            scope.Add<string>(null);
            scope.Add<string>(null, _log.Add);
            scope.AddAsync<string>(null, LogAsync);
            Assert.Contains("neither", Assert.Throws<ArgumentException>("resource", () => scope.Add("not disposable")).Message);
            return ValueTask.FromResult(7);
        });

        Assert.Equal((7, "i h g f e d c b async"), (value, string.Join(' ', _log)));
    }

    [Theory]
    [InlineData(true, "success")]
    [InlineData(false, "failure")]
    public async Task In_a_using_only_Complete_means_success(bool complete, string expected)
    {
        var (sync, async) = (new ResourceScope(), new AsyncResourceScope());
        sync.OnSuccess(() => _log.Add("success"));
        sync.OnFailure(() => _log.Add("failure"));
        async.OnSuccess(() => _log.Add("success"));
        async.OnFailure(() => _log.Add("failure"));
        if (complete)
        {
            sync.Complete();
            async.Complete();
        }

        for (int twice = 0; twice < 2; twice++)
        {
            sync.Dispose();
            await async.DisposeAsync();
        }

        Assert.Equal([expected, expected], _log);
    }

    [Fact]
    public void A_body_that_throws_after_Complete_has_failed()
    {
        Throwing.Caught(() => ResourceScope.Run(scope =>
        {
            scope.OnFailure(() => _log.Add("failure"));
            scope.Complete();
            throw _failure;
        }));

        Assert.Equal(["failure"], _log);
    }

    [Fact]
    public async Task Transfer_moves_everything_and_leaves_the_scope_open()
    {
        var heir = ResourceScope.Get(scope =>
        {
            Array.ForEach(["1", "2", "3", "4"], name => scope.Add(Logging(name)));
            scope.OnSuccess(() => _log.Add("complete"));
            scope.Complete();
            var moved = scope.Transfer();
            Array.ForEach(["a", "b", "c", "d"], name => scope.Add(Logging(name)));
            return moved;
        });
        var asyncHeir = await AsyncResourceScope.GetAsync((scope, _) =>
        {
            scope.Add(Logging("async"));
            return Task.FromResult(scope.Transfer());
        });
        _log.Add("|");
        heir.Dispose();
        await asyncHeir.DisposeAsync();

        Assert.Equal("d c b a | complete 4 3 2 1 async", string.Join(' ', _log));
    }

    [Fact]
    public async Task Adding_to_a_closed_scope_releases_and_then_throws()
    {
        var (sync, async) = (new ResourceScope(), new AsyncResourceScope());
        sync.Dispose();
        await async.DisposeAsync();

        var refusal = Assert.Throws<ObjectDisposedException>(() => sync.Defer(() => throw _failure));
        Action[] late =
        [
            () => sync.Add(Logging("a")), () => sync.OnSuccess(() => _log.Add("never")), () => sync.OnFailure(() => _log.Add("b")),
            () => async.Add(new Both(_log)), () => async.Add(Resource.OfAsync("c", name => Task.FromResult(_log.Remove("b")))),
            sync.Complete, () => sync.Transfer(), async.Complete,
        ];

        Assert.All(late, add => Assert.Throws<ObjectDisposedException>(add));
        Assert.Equal(("Unfazed.ResourceScope", _failure), (refusal.ObjectName, Assert.Single(refusal.GetSuppressed())));
        Assert.Equal(["a", "sync"], _log);
    }

    [Fact]
    public void Racing_adds_and_disposals_release_each_resource_once()
    {
        for (int round = 0; round < 50; round++)
        {
            var scope = new ResourceScope();
            int[] released = new int[200];

            Parallel.For(0, 200, i =>
            {
                _ = OnError.Continue.For<ObjectDisposedException>().Run(() => scope.Add(i, i => Interlocked.Increment(ref released[i])));
                if (i % 70 == 69)
                {
                    scope.Dispose();
                }
            });

            Assert.All(released, count => Assert.Equal(1, count));
        }
    }

    [Fact]
    public async Task Very_many_cleanups_need_no_recursion()
    {
        const int Count = 200_000;
        var (sync, async, next) = (new ResourceScope(), new AsyncResourceScope(), 2 * Count);
        for (int i = 0; i < Count; i++)
        {
            sync.Add(Count + i, x => next -= x == next - 1 ? 1 : 0);
            async.Add(i, x => next -= x == next - 1 ? 1 : 0);
        }

        sync.Dispose();
        await async.DisposeAsync();

        Assert.Equal(0, next);
    }

    [Fact]
    public void Cleanups_run_on_the_callers_context() => SingleThreadContext.Run(async () =>
    {
        List<SynchronizationContext> seen = [];
        async Task Step()
        {
            seen.Add(SynchronizationContext.Current);
            await Task.CompletedTask.ConfigureAwait(ConfigureAwaitOptions.ForceYielding);
        }

        await Resource.TryFinallyAsync(Step, Step, Step);

        Assert.Equal(Enumerable.Repeat(SynchronizationContext.Current, 3), seen);
    });

    [Fact]
    public void An_exception_that_the_body_survived_neither_fails_the_scope_nor_takes_a_cleanups_failure()
    {
        void Fail() => throw _failure;

        Assert.Same(_failure, Throwing.Caught(() => Resource.TryFinally(Throwing.SurviveReplacedException, Fail)));
        Assert.Same(_failure, Throwing.Caught(() => Resource.Use(Resource.Defer(Fail), _ => Throwing.SurviveReplacedException())));
        Assert.Same(_failure, Throwing.Caught(() => ResourceScope.Run(scope =>
        {
            scope.OnSuccess(Fail);
            Throwing.SurviveReplacedException();
        })));
    }

    [Fact]
    public void A_scope_with_three_resources_allocates_at_most_128_bytes() => Assert.InRange(
        Allocation.Of(() => ResourceScope.Run(static scope =>
        {
            scope.Add(Stream.Null);
            scope.Add("text", static _ => { });
            scope.Defer(static () => { });
        })),
        0,
        128);

    private Resource<string> Logging(string name) => Resource.Of(name, _log.Add);

    private async Task LogAsync(string name)
    {
        await Task.Yield();
        _log.Add(name);
    }

    private sealed class Both(List<string> log) : IDisposable, IAsyncDisposable
    {
        public void Dispose() => log.Add("sync");

        public ValueTask DisposeAsync()
        {
            log.Add("async");
            return default;
        }
    }
}
