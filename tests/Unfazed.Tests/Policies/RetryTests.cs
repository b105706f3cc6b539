using Microsoft.Extensions.Time.Testing;

namespace Unfazed.Tests;

/// <summary>Each test runs against the sync and the async core.</summary>
public class RetryTests
{
    private static readonly Retry AtOnce = new() { Delay = TimeSpan.Zero };
    private readonly List<Exception> _thrown = [];
    private readonly List<RetryAttempt> _seen = [];

    public static TheoryData<bool> Cores => [false, true];

    [Theory]
    [MemberData(nameof(Cores))]
    public async Task The_first_success_ends_the_retries(bool async)
    {
        Assert.Equal(7, await Get(async, AtOnce with { OnRetry = _seen.Add }, () => _thrown.Count < 2 ? Fail() : 7));
        Assert.StartsWith("Attempt 1 failed; next in 0 ms. System.IO.IOException: ", _seen[0].ToString());
        Assert.Equal([(1, _thrown[0]), (2, _thrown[1])], _seen.Select(attempt => (attempt.Number, attempt.Error)));
    }

    [Theory]
    [MemberData(nameof(Cores))]
    public async Task The_last_failure_is_thrown_with_the_earlier_ones_suppressed(bool async)
    {
        var thrown = await Throwing.CaughtAsync(() => Get(async, AtOnce, Fail));

        Throwing.AssertThrownFromOrigin(_thrown[2], thrown);
        Assert.Equal(_thrown[..^1], thrown.GetSuppressed());
    }

    [Theory]
    [MemberData(nameof(Cores))]
    public async Task Waits_grow_by_the_backoff_up_to_the_cap_on_the_given_clock(bool async)
    {
        var clock = new InstantClock();
        var retry = new Retry
        {
            MaxAttempts = 5,
            Backoff = 3,
            MaxDelay = TimeSpan.FromSeconds(
            2),
            Jitter = false,
            TimeProvider = clock,
            OnRetry = _seen.Add
        };

        await Throwing.CaughtAsync(() => Get(async, retry, Fail));
        await Until(async, retry with { MaxAttempts = 2 }, () => 0, _ => false);

        Assert.Equal([200, 600, 1800, 2000, 200], clock.Waits.Select(wait => wait.TotalMilliseconds));
        Assert.Equal(clock.Waits, _seen.Select(attempt => attempt.Delay));
    }

    [Fact]
    public void Jitter_takes_off_up_to_half_and_long_runs_do_not_overflow()
    {
        var clock = new InstantClock();

        new Retry { MaxAttempts = 2000, Delay = TimeSpan.FromSeconds(30), TimeProvider = clock }.Until(() => 0, _ => false);
        (AtOnce with { MaxAttempts = 2000, OnRetry = _seen.Add }).Until(() => 0, _ => false);

        Assert.InRange(clock.Waits.Min().TotalSeconds, 15, 17);
        Assert.InRange(clock.Waits.Max().TotalSeconds, 28, 30);
        Assert.All(_seen, attempt => Assert.Equal(TimeSpan.Zero, attempt.Delay));
    }

    [Theory]
    [MemberData(nameof(Cores))]
    public async Task A_failure_that_the_filter_refuses_is_not_retried(bool async)
    {
        var broken = new FormatException();

        var refused = await Throwing.CaughtAsync(() => Get(async, AtOnce with { When = _ => _thrown.Count == 1 }, Fail));
        var unjudged = await Throwing.CaughtAsync(() => Get(async, AtOnce with { When = _ => throw broken }, Fail));

        Assert.Equal([refused, unjudged], _thrown[1..]);
        Assert.Equal([_thrown[0]], refused.GetSuppressed());
        Assert.Equal([broken], unjudged.GetSuppressed());
    }

    [Theory]
    [MemberData(nameof(Cores))]
    public async Task A_callback_that_throws_wins_with_the_failures_attached(bool async)
    {
        var broken = new FormatException();

        Assert.Same(broken, await Throwing.CaughtAsync(() => Get(async, AtOnce with { OnRetry = _ => throw broken }, Fail)));
        Assert.Equal([Assert.Single(_thrown)], broken.GetSuppressed());
    }

    [Theory]
    [InlineData(false, false)]
    [InlineData(false, true)]
    [InlineData(true, false)]
    [InlineData(true, true)]
    public async Task Cancellation_ends_a_wait_at_once(bool async, bool systemClock)
    {
        using var source = new CancellationTokenSource();
        var day = TimeSpan.FromDays(24);
        var retry = new Retry
        {
            Delay = day,
            MaxDelay = day,
            TimeProvider = systemClock ? TimeProvider.System : new FakeTimeProvider(),
            OnRetry = attempt => _ = Task.Run(source.Cancel),
        };

        var thrown = await Throwing.CaughtAsync(() => Task.Run(() => Get(async, retry, Fail, source.Token)));

        Assert.IsType<OperationCanceledException>(thrown, exactMatch: false);
        Assert.Equal([Assert.Single(_thrown)], thrown.GetSuppressed());
    }

    [Theory]
    [MemberData(nameof(Cores))]
    public async Task Cancellation_is_not_retried_but_an_inner_timeout_is(bool async)
    {
        using var source = new CancellationTokenSource();
        var retry = AtOnce with { OnRetry = _seen.Add };

        await Throwing.CaughtAsync(() => Get<int>(async, retry, () => throw new OperationCanceledException()));
        Assert.Empty(_seen);
        await Throwing.CaughtAsync(() => Get<int>(async, retry, () => throw new OperationCanceledException(), source.Token));
        Assert.Equal(2, _seen.Count);

        int CancelAndFail()
        {
            source.Cancel();
            return Fail();
        }

        await Assert.ThrowsAsync<OperationCanceledException>(() => Get(async, retry, CancelAndFail, source.Token));
        await Assert.ThrowsAsync<OperationCanceledException>(() => Get(async, retry, Fail, source.Token));
        Assert.Equal((2, 1), (_seen.Count, _thrown.Count));
    }

    [Theory]
    [MemberData(nameof(Cores))]
    public async Task Until_disposes_what_it_rejects_and_gives_None_at_the_end(bool async)
    {
        List<MemoryStream> streams = [];
        MemoryStream Open()
        {
            streams.Add(new());
            return streams[^1];
        }

        var second = await Until(async, AtOnce with { OnRetry = _seen.Add }, Open, _ => streams.Count == 2);
        var never = await Until(async, AtOnce, Open, _ => false);

        Assert.Equal(Option.Some(streams[1]), second);
        Assert.False(never.IsSome);
        Assert.Null(Assert.Single(_seen).Error);
        Assert.Equal("Attempt 1 was rejected; next in 0 ms", _seen[0].ToString());
        Assert.Equal([false, true, false, false, false], streams.Select(stream => stream.CanRead));
    }

    [Fact]
    public async Task A_test_that_throws_is_not_retried_and_its_value_is_still_disposed()
    {
        Exception[] errors = [new(), new(), new(), new()];

        var sync = Throwing.Caught(() => AtOnce.Until(() => Resource.Defer(() => throw errors[1]), _ => throw errors[0]));
        var async = await Throwing.CaughtAsync(
            () => Until(true, AtOnce, () => Resource.DeferAsync(() => throw errors[3]), _ => throw errors[2]));

        Assert.Equal(errors, new[] { sync, async }.SelectMany(e => e.GetSuppressed().Prepend(e)));
    }

    [Fact]
    public async Task Work_with_no_result_and_Task_lambdas_are_retried_too()
    {
        Throwing.Caught(() => AtOnce.Run(() => Fail()));
        await Throwing.CaughtAsync(async () => await AtOnce.RunAsync(async _ => await Task.Run(Fail)));
        await Throwing.CaughtAsync(async () => await AtOnce.RunAsync(_ => Task.Run(Fail)));
        await Throwing.CaughtAsync(async () => await AtOnce.GetAsync(_ => Task.Run(Fail)));
        await Throwing.CaughtAsync(async () => await AtOnce.UntilAsync(_ => Task.Run(Fail), _ => true));

        Assert.Equal(15, _thrown.Count);
    }

    [Fact]
    public void Invalid_settings_are_refused_by_name()
    {
        static string Refusal(string name, Func<Retry> create) => Assert.Throws<ArgumentOutOfRangeException>(name, create).Message;

        Assert.StartsWith("MaxAttempts must be at least 1.", Refusal("MaxAttempts", () => new() { MaxAttempts = 0 }));
        Assert.StartsWith("Delay must be from zero to 24 days.", Refusal("Delay", () => new() { Delay = Timeout.InfiniteTimeSpan }));
        Refusal("MaxDelay", () => new() { MaxDelay = TimeSpan.FromDays(25) });
        Assert.All([0.5, double.NaN, double.PositiveInfinity], bad => Assert.Contains(
            "finite", Refusal("Backoff", () => new() { Backoff = bad })));
        Assert.Throws<ArgumentNullException>("TimeProvider", () => new Retry { TimeProvider = null });
        Assert.Equal(1, new Retry { Backoff = 1 }.Backoff);
    }

    [Fact]
    public void The_default_cap_never_shortens_the_delay_that_was_asked_for()
    {
        var retry = new Retry();

        Assert.Equal(
            (3, 0.2, 2, 30, true), (retry.MaxAttempts, retry.Delay.TotalSeconds, retry.Backoff, retry.MaxDelay.TotalSeconds, retry.Jitter));
        Assert.Equal(300, (retry with { Delay = TimeSpan.FromMinutes(5) }).MaxDelay.TotalSeconds);
        Assert.Equal(1, (retry with { MaxDelay = TimeSpan.FromSeconds(1), Delay = TimeSpan.FromMinutes(5) }).MaxDelay.TotalSeconds);
    }

    [Fact]
    public void Success_allocates_nothing() => Assert.Equal(0, Allocation.Of(() =>
    {
        AtOnce.Get(static () => 1000);
        AtOnce.GetAsync(static _ => ValueTask.FromResult(1000)).Now();
        AtOnce.UntilAsync(static _ => ValueTask.FromResult(1000), static _ => true).Now();
    }));

    private static async Task<T> Get<T>(bool async, Retry retry, Func<T> action, CancellationToken token = default) =>
        async ? await retry.GetAsync(_ => ValueTask.FromResult(action()), token) : retry.Get(action, token);

    private static async Task<Option<T>> Until<T>(bool async, Retry retry, Func<T> action, Func<T, bool> accept) =>
        async ? await retry.UntilAsync(_ => ValueTask.FromResult(action()), accept) : retry.Until(action, accept);

    private int Fail()
    {
        _thrown.Add(new IOException());
        return Throwing.Origin(_thrown[^1]);
    }

    /// <summary>Jumps to each timer as it is set.</summary>
    private sealed class InstantClock : FakeTimeProvider
    {
        public List<TimeSpan> Waits { get; } = [];

        public override ITimer CreateTimer(TimerCallback callback, object state, TimeSpan dueTime, TimeSpan period)
        {
            Waits.Add(dueTime);
            var timer = base.CreateTimer(callback, state, dueTime, period);
            Advance(dueTime);
            return timer;
        }
    }
}
