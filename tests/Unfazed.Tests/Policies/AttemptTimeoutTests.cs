using Microsoft.Extensions.Time.Testing;

namespace Unfazed.Tests;

public class AttemptTimeoutTests
{
    private static readonly TimeSpan Limit = TimeSpan.FromSeconds(5);
    private readonly FakeTimeProvider _clock = new();
    private readonly List<CancellationToken> _tokens = [];

    private Retry Limited => new() { Delay = TimeSpan.Zero, AttemptTimeout = Limit, TimeProvider = _clock };

    [Theory]
    [InlineData(false, false)]
    [InlineData(false, true)]
    [InlineData(true, false)]
    [InlineData(true, true)]
    public async Task Each_slow_attempt_fails_with_a_timeout_and_is_retried(bool withToken, bool clientWraps)
    {
        using var source = new CancellationTokenSource();
        async Task Hang(CancellationToken token)
        {
            _tokens.Add(token);
            _clock.Advance(Limit);
            try
            {
                await Task.Delay(Timeout.Infinite, token);
            }
            catch (OperationCanceledException e) when (clientWraps)
            {
                throw new IOException("Call cancelled.", e);
            }
        }

        var thrown = await Throwing.CaughtAsync(async () => await Limited.RunAsync(Hang, withToken ? source.Token : default));

        Assert.Equal("The attempt did not finish within 00:00:05.", Assert.IsType<TimeoutException>(thrown).Message);
        Assert.IsType(clientWraps ? typeof(IOException) : typeof(TaskCanceledException), thrown.InnerException);
        Assert.Equal(2, thrown.GetSuppressed().OfType<TimeoutException>().Count());
        Assert.Equal(3, _tokens.Distinct().Count());
    }

    [Fact]
    public async Task Each_attempt_has_the_whole_limit_and_a_finished_one_is_never_cancelled()
    {
        using var source = new CancellationTokenSource();

        await Limited.GetUntilAsync(
            token =>
            {
                _tokens.Add(token);
                _clock.Advance(Limit - TimeSpan.FromMilliseconds(1));
                return Task.FromResult(0);
            },
            _ => false,
            source.Token);
        _clock.Advance(Limit);
        source.Cancel();

        Assert.Equal([false, false, false], _tokens.Select(token => token.IsCancellationRequested));
    }

    [Fact]
    public async Task An_attempt_that_ignores_its_token_is_waited_for_and_keeps_its_outcome()
    {
        TaskCompletionSource<int> succeeds = new(), fails = new();
        var failure = new IOException();

        var value = Limited.GetAsync(_ => succeeds.Task).AsTask();
        var error = (Limited with { MaxAttempts = 1 }).GetAsync(_ => fails.Task).AsTask();
        _clock.Advance(Limit);
        Assert.False(value.IsCompleted || error.IsCompleted);
        succeeds.SetResult(7);
        fails.SetException(failure);

        Assert.Equal(7, await value);
        Assert.Same(failure, await Throwing.CaughtAsync(() => error));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task The_callers_cancellation_is_no_timeout_and_names_the_callers_token(bool alsoTimedOut)
    {
        using var source = new CancellationTokenSource();
        Task Hang(CancellationToken token)
        {
            _tokens.Add(token);
            _clock.Advance(alsoTimedOut ? Limit : TimeSpan.Zero);
            source.Cancel();
            return Task.Delay(Timeout.Infinite, token);
        }

        var thrown = await Throwing.CaughtAsync(async () => await Limited.RunAsync(Hang, source.Token));

        Assert.Equal(source.Token, Assert.IsType<TaskCanceledException>(thrown).CancellationToken);
        Assert.Single(_tokens);
    }

    [Fact]
    public async Task A_cancellation_that_names_another_token_passes_as_it_is()
    {
        using var source = new CancellationTokenSource();
        var own = new OperationCanceledException();
        Task Cancel(CancellationToken token)
        {
            source.Cancel();
            throw own;
        }

        Assert.Same(own, await Throwing.CaughtAsync(async () => await Limited.RunAsync(Cancel, source.Token)));
    }

    [Fact]
    public void The_limit_is_positive_and_at_most_24_days()
    {
        TimeSpan longest = TimeSpan.FromDays(24), tick = TimeSpan.FromTicks(1);

        Assert.All([TimeSpan.Zero, Timeout.InfiniteTimeSpan, longest + tick], bad => Assert.StartsWith(
            "AttemptTimeout must be more than zero",
            Assert.Throws<ArgumentOutOfRangeException>("AttemptTimeout", () => new Retry { AttemptTimeout = bad }).Message));
        Assert.All<TimeSpan?>([null, tick, longest], good => Assert.Equal(good, new Retry { AttemptTimeout = good }.AttemptTimeout));
    }
}
