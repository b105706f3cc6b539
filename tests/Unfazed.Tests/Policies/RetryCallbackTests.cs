using static Unfazed.Tests.RetryCores;

namespace Unfazed.Tests;

/// <summary>What happens between two attempts.</summary>
public class RetryCallbackTests
{
    private readonly List<string> _events = [];
    private readonly List<Exception> _thrown = [];
    private readonly InstantClock _clock = new();

    public static TheoryData<bool> Cores => [false, true];

    [Theory]
    [MemberData(nameof(Cores))]
    public async Task DelayFor_replaces_the_backoff_without_jitter_and_null_leaves_it(bool async)
    {
        List<double> offered = [], announced = [];
        TimeSpan?[] asked = [TimeSpan.FromSeconds(30), null, TimeSpan.FromSeconds(-5)];
        var retry = new Retry
        {
            MaxAttempts = 4,
            TimeProvider = _clock,
            OnRetry = attempt => announced.Add(attempt.Delay.TotalMilliseconds),
            DelayFor = attempt =>
            {
                offered.Add(attempt.Delay.TotalMilliseconds);
                return asked[attempt.Number - 1];
            },
        };

        await Throwing.CaughtAsync(() => Get(async, retry, Fail));

        Assert.InRange(offered[1], 200, 400);
        Assert.Equal([30_000, offered[1], 0], announced);
        Assert.Equal([30_000, (long)offered[1]], _clock.Waits.Select(wait => (long)wait.TotalMilliseconds));
    }

    [Theory]
    [MemberData(nameof(Cores))]
    public async Task A_wait_above_the_cap_makes_the_attempt_the_last(bool async)
    {
        var retry = AtOnce with
        {
            MaxAttempts = 9,
            DelayFor = attempt => attempt.Number == 2 ? TimeSpan.FromSeconds(31) : null,
            OnRetry = attempt => _events.Add($"{attempt.Number}"),
        };
        int calls = 0;

        var thrown = await Throwing.CaughtAsync(() => Get(async, retry, Fail));
        var failed = await GetUntil(async, retry, () => Result.Try(Fail), _ => false);

        Throwing.AssertThrownFromOrigin(_thrown[1], thrown);
        Assert.Equal([_thrown[0]], thrown.GetSuppressed());
        Assert.Equal([_thrown[2]], failed.Error.GetSuppressed());
        Assert.Equal(2, await GetUntil(async, retry, () => ++calls, _ => false));
        Assert.False((await Until(async, retry, () => 0, _ => false)).IsSome);
        Assert.Equal(["1", "1", "1", "1"], _events);
    }

    [Theory]
    [MemberData(nameof(Cores))]
    public async Task A_DelayFor_that_throws_wins_with_the_failure_attached(bool async)
    {
        var broken = new FormatException();

        Assert.Same(broken, await Throwing.CaughtAsync(() => Get(async, AtOnce with { DelayFor = _ => throw broken }, Fail)));
        Assert.Equal([Assert.Single(_thrown)], broken.GetSuppressed());
    }

    [Fact]
    public async Task OnRetryAsync_follows_OnRetry_and_is_awaited_before_the_next_attempt()
    {
        using var source = new CancellationTokenSource();
        var gate = new TaskCompletionSource();
        var retry = AtOnce with
        {
            OnRetry = _ => _events.Add("sync"),
            OnRetryAsync = async (attempt, token) =>
            {
                await gate.Task;
                _events.Add($"async {attempt.Number} {attempt.Value} {token == source.Token}");
            },
        };

        var run = Until(true, retry, () => _thrown.Count == 0 ? Fail() : 7, _ => false, source.Token);
        Assert.Equal(["sync"], _events);
        gate.SetResult();
        await run;

        Assert.Equal(["sync", "async 1  True", "sync", "async 2 7 True"], _events);
    }

    [Fact]
    public async Task An_OnRetryAsync_that_throws_wins_and_the_value_is_still_disposed()
    {
        var (broken, stream) = (new FormatException(), new MemoryStream());
        var retry = AtOnce with { OnRetryAsync = (_, _) => ValueTask.FromException(broken) };

        Assert.Same(broken, await Throwing.CaughtAsync(() => Get(true, retry, Fail)));
        Assert.Same(broken, await Throwing.CaughtAsync(() => GetUntil(true, retry, () => stream, _ => false)));

        Assert.Equal([Assert.Single(_thrown)], broken.GetSuppressed());
        Assert.False(stream.CanRead);
    }

    [Fact]
    public void The_sync_methods_refuse_an_async_callback_before_any_attempt()
    {
        var retry = new Retry { OnRetryAsync = (_, _) => default };
        Action[] calls =
        [
            () => retry.Run(() => Fail()),
            () => retry.Get(Fail),
            () => _ = retry.Until(Fail, _ => true),
            () => retry.GetUntil(Fail, _ => true),
        ];

        Assert.All(calls, call => Assert.Contains("OnRetryAsync", Assert.Throws<InvalidOperationException>(call).Message));
        Assert.Empty(_thrown);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Later_attempts_and_callbacks_return_to_the_callers_context_only_on_request(bool requested) => SingleThreadContext.Run(() =>
    {
        var (caller, onContext) = (SynchronizationContext.Current, new List<bool>());
        void Note() => onContext.Add(SynchronizationContext.Current == caller);

        // Opened from a later turn of the context, so that the retry has surely begun to wait.
        Task Leave()
        {
            var gate = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
            caller.Post(_ => gate.SetResult(), null);
            return gate.Task;
        }

        var retry = new Retry
        {
            Delay = TimeSpan.FromMilliseconds(4),
            AttemptTimeout = TimeSpan.FromDays(1),
            ContinueOnCapturedContext = requested,
            OnRetryAsync = (_, _) =>
            {
                Note();
                return new(Leave());
            },
        };
        var run = retry.UntilAsync(
            async _ =>
            {
                Note();
                await Leave().ConfigureAwait(false);
                return _thrown.Count == 0 ? throw Result.Try(Fail).Error : Resource.DeferAsync(Leave);
            },
            _ => false);
        return Check();

        async Task Check()
        {
            _ = await run;
            Assert.Equal([true, requested, requested, requested, requested], onContext);
        }
    });

    private int Fail()
    {
        _thrown.Add(new IOException());
        return Throwing.Origin(_thrown[^1]);
    }
}
