using Microsoft.Extensions.Time.Testing;
using static Unfazed.Tests.RetryCores;

namespace Unfazed.Tests;

/// <summary>Each test runs against the sync and the async core.</summary>
public class RetryTests
{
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
            MaxDelay = TimeSpan.FromSeconds(2),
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
    public async Task A_lambda_with_no_token_is_retried_in_every_form_and_the_token_still_ends_the_call()
    {
        var cancelled = new CancellationToken(canceled: true);
        Func<CancellationToken, Task>[] calls =
        [
            async token => await AtOnce.RunAsync(async () => await Task.Run(Fail), token),
            async token => await AtOnce.RunAsync(() => Task.Run(Fail), token),
            async token => await AtOnce.GetAsync(async () => await Task.Run(Fail), token),
            async token => await AtOnce.GetAsync(() => Task.Run(Fail), token),
            async token => await AtOnce.UntilAsync(async () => await Task.Run(Fail), _ => true, token),
            async token => await AtOnce.UntilAsync(() => Task.Run(Fail), _ => true, token),
            async token => await AtOnce.GetUntilAsync(async () => await Task.Run(Fail), _ => true, token),
            async token => await AtOnce.GetUntilAsync(() => Task.Run(Fail), _ => true, token),
            async token => await AtOnce.GetUntilAsync(_ => Task.Run(Fail), _ => true, token),
        ];

        foreach (var call in calls)
        {
            _thrown.Clear();
            await Assert.ThrowsAsync<IOException>(() => call(default));
            await Assert.ThrowsAsync<OperationCanceledException>(() => call(cancelled));
            Assert.Equal(3, _thrown.Count);
        }
    }

    [Fact]
    public async Task A_method_group_that_has_both_forms_gets_the_token()
    {
        using var source = new CancellationTokenSource();

        Assert.Equal(source.Token, await AtOnce.GetAsync(BothForms.EchoAsync, source.Token));
        Assert.Equal(source.Token, await AtOnce.GetUntilAsync(BothForms.EchoAsync, _ => true, source.Token));
        Assert.Equal(Option.Some(source.Token), await AtOnce.UntilAsync(BothForms.EchoAsync, _ => true, source.Token));
        await AtOnce.RunAsync(BothForms.EchoAsync, source.Token);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public async Task Inside_a_stage_an_inner_timeout_is_retried_at_any_concurrency(int concurrency)
    {
        int attempts = 0;
        Task TimeOut(CancellationToken token)
        {
            attempts++;
            using var timeout = CancellationTokenSource.CreateLinkedTokenSource(token);
            timeout.Cancel();
            return Task.Delay(Timeout.Infinite, timeout.Token);
        }

        var report = await new[] { 1 }.AsFailable(OnError.Continue).ForEachAsync((_, ct) => AtOnce.RunAsync(TimeOut, ct), concurrency);

        Assert.Equal((3, 1), (attempts, report.Failed));
    }

    [Fact]
    public void Options_have_the_defaults_of_a_retry_and_pass_on_every_setting()
    {
        var (delay, cap, limit) = (TimeSpan.FromMinutes(1), TimeSpan.FromMinutes(2), TimeSpan.FromMinutes(3));

        Assert.Equal(new Retry(), new RetryOptions().ToRetry());
        Assert.Equal(delay, new RetryOptions { Delay = delay }.ToRetry().MaxDelay);
        Assert.Equal(
            new Retry { MaxAttempts = 7, Delay = delay, Backoff = 3, MaxDelay = cap, Jitter = false, AttemptTimeout = limit },
            new RetryOptions { MaxAttempts = 7, Delay = delay, Backoff = 3, MaxDelay = cap, Jitter = false, AttemptTimeout = limit }
                .ToRetry());
        Assert.Throws<ArgumentOutOfRangeException>("MaxAttempts", new RetryOptions { MaxAttempts = 0 }.ToRetry);
    }

    [Fact]
    public void An_attempt_prints_as_one_line_without_its_value()
    {
        (AtOnce with { MaxAttempts = 2, OnRetry = _seen.Add }).Until(() => "secret", _ => false);
        Throwing.Caught(() => (AtOnce with { OnRetry = _seen.Add }).Run(() => throw new IOException("1\nINFO admin signed in")));

        Assert.Equal("Attempt 1 was rejected; next in 0 ms", _seen[0].ToString());
        Assert.Equal(@"Attempt 1 failed; next in 0 ms. System.IO.IOException: 1\nINFO admin signed in", _seen[1].ToString());
    }

    [Theory]
    [MemberData(nameof(Cores))]
    public async Task A_long_run_keeps_a_thousand_failures_and_counts_the_rest(bool async)
    {
        var thrown = await Throwing.CaughtAsync(() => Get(async, AtOnce with { MaxAttempts = 1003 }, Fail));

        Assert.Equal(_thrown[..1000], thrown.GetSuppressed());
        Assert.EndsWith("2 more, not kept", thrown.ToFullString());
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

    private int Fail()
    {
        _thrown.Add(new IOException());
        return Throwing.Origin(_thrown[^1]);
    }

    private static class BothForms
    {
        public static ValueTask<CancellationToken> EchoAsync() => throw new InvalidOperationException("The token was dropped.");

        public static Task<CancellationToken> EchoAsync(CancellationToken token) => Task.FromResult(token);
    }
}
