using static Unfazed.Tests.RetryCores;

namespace Unfazed.Tests;

/// <summary>What becomes of a value that a retry rejects.</summary>
public class RetryUntilTests
{
    private readonly List<RetryAttempt> _seen = [];
    private readonly List<Exception> _errors = [];
    private readonly List<MemoryStream> _streams = [];

    public static TheoryData<bool> Cores => [false, true];

    private Retry Watched => AtOnce with { OnRetry = _seen.Add };

    private bool[] StillOpen => [.. _streams.Select(stream => stream.CanRead)];

    [Theory]
    [MemberData(nameof(Cores))]
    public async Task OnRetry_gets_the_failure_in_a_rejected_result(bool async)
    {
        var outcome = await Until(async, Watched with { When = _ => false }, Failed, result => result.IsSuccess);

        Assert.False(outcome.IsSome);
        Assert.Equal(3, _errors.Count);
        Assert.Equal(_errors[..2], _seen.Select(attempt => attempt.Error));
        Assert.Equal(_errors[..2], _seen.Select(attempt => ((Result<int>)attempt.Value).Error));
    }

    [Theory]
    [MemberData(nameof(Cores))]
    public async Task A_failure_is_found_inside_nested_values(bool async)
    {
        await Until(async, Watched, () => Option.Some(Result.Success(Failed())), _ => false);
        await Until(async, Watched, () => default(Option<int>), _ => false);

        Assert.Equal([_errors[0], _errors[1], null, null], _seen.Select(attempt => attempt.Error));
    }

    [Theory]
    [MemberData(nameof(Cores))]
    public async Task Rejected_failures_are_suppressed_on_a_later_throw(bool async)
    {
        var last = new FormatException();

        await Throwing.CaughtAsync(() => Until(async, AtOnce, () => _errors.Count < 2 ? Failed() : throw last, _ => false));

        Assert.Equal(_errors, last.GetSuppressed());
    }

    [Theory]
    [MemberData(nameof(Cores))]
    public async Task A_disposable_inside_a_rejected_result_or_option_is_disposed_like_a_bare_one(bool async)
    {
        await Until(async, AtOnce, () => Result.Success(Open()), _ => false);
        await Until(async, AtOnce, () => Option.Some(Result.Success(Open())), _ => _streams.Count == 5);

        Assert.Equal([false, false, false, false, true], StillOpen);
    }

    [Fact]
    public async Task An_async_only_resource_inside_a_rejected_result_is_released()
    {
        int released = 0;

        await Until(true, AtOnce, () => Result.Success(Resource.DeferAsync(() => Task.FromResult(++released))), _ => false);

        Assert.Equal(3, released);
    }

    [Theory]
    [MemberData(nameof(Cores))]
    public async Task Callbacks_see_the_value_open_and_it_is_closed_before_the_wait(bool async)
    {
        List<(bool Open, int Waits)> states = [];
        var clock = new InstantClock();
        var retry = new Retry
        {
            MaxAttempts = 2,
            TimeProvider = clock,
            OnRetry = attempt => states.Add((attempt.Value is IDisposable, clock.Waits.Count)),
        };

        await Until(async, retry, () => Resource.Defer(() => states.Add((false, clock.Waits.Count))), _ => false);

        Assert.Equal([(true, 0), (false, 0), (false, 1)], states);
    }

    [Theory]
    [MemberData(nameof(Cores))]
    public async Task The_value_is_disposed_when_a_callback_throws_or_the_token_fires(bool async)
    {
        using var source = new CancellationTokenSource();
        bool CancelAndReject(MemoryStream stream)
        {
            source.Cancel();
            return false;
        }

        await Assert.ThrowsAsync<IOException>(() => Until(async, AtOnce with { OnRetry = _ => throw new IOException() }, Open, _ => false));
        await Assert.ThrowsAsync<IOException>(() => GetUntil(async, AtOnce, Open, _ => throw new IOException()));
        await Assert.ThrowsAsync<OperationCanceledException>(() => Until(async, Watched, Open, CancelAndReject, source.Token));

        Assert.Equal([false, false, false], StillOpen);
        Assert.Empty(_seen);
    }

    [Theory]
    [MemberData(nameof(Cores))]
    public async Task GetUntil_returns_the_last_value_open_whether_or_not_it_was_accepted(bool async)
    {
        var rejected = await GetUntil(async, AtOnce, Open, _ => false);
        var accepted = await GetUntil(async, AtOnce, Open, _ => _streams.Count == 5);

        Assert.Equal([_streams[2], _streams[4]], [rejected, accepted]);
        Assert.Equal([false, false, true, false, true], StillOpen);
        Assert.Null(await GetUntil<string>(async, AtOnce, () => null, text => text is not null));
    }

    [Theory]
    [MemberData(nameof(Cores))]
    public async Task GetUntil_returns_the_last_failed_result_with_the_earlier_failures_suppressed(bool async)
    {
        var result = await GetUntil(async, Watched, () => _errors.Count == 0 ? throw Failed().Error : Failed(), r => r.IsSuccess);

        Assert.Same(_errors[2], result.Error);
        Assert.Equal(_errors[..2], result.Error.GetSuppressed());
        Assert.Equal([(_errors[0], false), (_errors[1], true)], _seen.Select(attempt => (attempt.Error, attempt.Value is not null)));
    }

    [Theory]
    [MemberData(nameof(Cores))]
    public async Task GetUntil_stops_at_a_failed_result_that_is_not_worth_another_attempt(bool async)
    {
        var cancellation = new OperationCanceledException();

        var refused = await GetUntil(async, Watched with { When = e => e == _errors[0] }, Failed, result => result.IsSuccess);
        var cancelled = await GetUntil(async, Watched, () => Result.Failure<int>(cancellation), result => result.IsSuccess);

        Assert.Equal([_errors[1], cancellation], [refused.Error, cancelled.Error]);
        Assert.Equal([_errors[0]], refused.Error.GetSuppressed());
        Assert.Single(_seen);
    }

    private Result<int> Failed()
    {
        _errors.Add(new IOException());
        return Result.Failure<int>(_errors[^1]);
    }

    private MemoryStream Open()
    {
        _streams.Add(new());
        return _streams[^1];
    }
}
