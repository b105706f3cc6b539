using System.Threading.Channels;

namespace Unfazed.Tests;

/// <summary>An async run that ends early, with three other items in flight that wait for nothing but cancellation.</summary>
public sealed class WindDownTests : IDisposable
{
    private readonly Exception _cause = new FormatException();
    private readonly Exception _late = new InvalidDataException();
    private readonly TaskCompletionSource _allStarted = new();
    private readonly CancellationTokenSource _caller = new();
    private readonly Gauge _gauge = new();
    private readonly StrictSequence<int> _source;
    private int _started;
    private int _runningAtDispose = -1;

    public WindDownTests() => _source = new(Items());

    public void Dispose()
    {
        _caller.Dispose();
        _source.Dispose();
        Assert.Equal(0, _gauge.Current);
        Assert.True(_source.Opened == 0 || _runningAtDispose == 0, "The source was disposed under running work.");
    }

    [Theory]
    [InlineData(0)]
    [InlineData(2)]
    public async Task An_unhandled_failure_is_thrown_with_what_the_wind_down_met(int at)
    {
        var pipeline = InFlight(OnError.Throw, at, () => Throwing.Origin(_cause), onCancel: (x, _) => x == 1 ? _late : null);

        Throwing.AssertThrownFromOrigin(_cause, await Throwing.CaughtAsync(async () => await pipeline.ToBatchAsync()));
        Assert.Equal([_late], _cause.GetSuppressed());
    }

    [Fact]
    public async Task A_real_failure_of_the_oldest_item_does_not_displace_the_cause()
    {
        List<Exception> handled = [];
        var pipeline = InFlight(OnError.Handle(handled.Add).ThenThrow(), 3, () => throw _cause, onCancel: (x, _) => x == 0 ? _late : null);

        Assert.Same(_cause, await Throwing.CaughtAsync(
            async () => await pipeline.SelectAsync((x, _) => Task.FromResult(x), 2).CountAsync()));
        Assert.Equal([_late], _cause.GetSuppressed());
        Assert.Equal([_cause], handled);
    }

    [Fact]
    public async Task Take_cancels_quietly()
    {
        var batch = await InFlight(OnError.Continue.For<OperationCanceledException>(), 0, () => 7).Take(1).ToBatchAsync().AsTask()
            .WaitAsync(Throwing.Patience);

        Assert.Equal((7, 1, 0), (Assert.Single(batch.Values), batch.Report.Succeeded, batch.Report.Failed));
    }

    [Fact]
    public async Task After_a_quiet_end_real_failures_go_to_the_policy()
    {
        var pipeline =
            InFlight(OnError.Continue, 0, () => 7, onCancel: (x, stop) => x switch { 1 => _late, 2 => Carrying(stop, _cause), _ => null });

        var batch = await pipeline.Take(1).ToBatchAsync();

        Assert.Equal([(1, _late), (2, _cause)], batch.Failures.Select(failure => (failure.Index, failure.Exception)));
        Assert.Equal(1, batch.Report.Succeeded);
    }

    [Fact]
    public async Task A_cancellation_attached_to_a_cancellation_is_no_failure_but_what_it_carries_is()
    {
        Exception Nested(Exception stop) => Carrying(stop, Carrying(Carrying(new OperationCanceledException(), stop), _late));
        var pipeline = InFlight(OnError.Continue, 0, () => 7, onCancel: (x, stop) => x == 1 ? Nested(stop) : null);

        var batch = await pipeline.Take(1).ToBatchAsync(_caller.Token);

        Assert.Same(_late, Assert.Single(batch.Failures).Exception);
    }

    [Fact]
    public async Task After_a_break_an_unhandled_failure_is_thrown_by_the_loop()
    {
        var pipeline = InFlight(OnError.Throw, 0, () => 7, onCancel: (x, _) => x switch { 1 => _cause, 2 => _late, _ => null });

        Assert.Same(_cause, await Throwing.CaughtAsync(async () => await pipeline.AsAsyncEnumerable().FirstAsync()));
        Assert.Equal([_late], _cause.GetSuppressed());
    }

    [Fact]
    public async Task A_failure_that_a_retry_was_waiting_out_does_not_fail_a_quiet_end()
    {
        var retry = new Retry { Delay = TimeSpan.FromDays(1), OnRetry = _ => _allStarted.SetResult() };

        var first = await new[] { 0, 1 }.AsFailable(OnError.Throw)
            .SelectAsync(
                (x, ct) => retry.GetAsync(_ => x == 0 ? _allStarted.Task.ContinueWith(_ => 7, TaskScheduler.Default) : throw _late, ct), 2)
            .FirstOrNoneAsync().AsTask().WaitAsync(Throwing.Patience);

        Assert.Equal(Option.Some(7), first);
    }

    [Fact]
    public async Task A_run_that_reaches_its_end_cancels_nothing()
    {
        var tokens = await new[] { 0, 1 }.AsFailable(OnError.Throw).SelectAsync((_, ct) => Task.FromResult(ct), 4).ToListAsync();

        Assert.Equal([false, false], tokens.Select(token => token.IsCancellationRequested));
    }

    [Fact]
    public async Task Too_many_failures_cancel_the_rest()
    {
        var pipeline = InFlight(OnError.Continue, 0, () => throw _cause, onCancel: (x, _) => x == 1 ? _late : null).MaxFailures(0);

        var thrown = Assert.IsType<TooManyFailuresException>(await Throwing.CaughtAsync(async () => await pipeline.CountAsync()));

        Assert.Equal([_cause, _late], thrown.GetSuppressed());
    }

    [Theory]
    [InlineData("terminal")]
    [InlineData("stage")]
    [InlineData("loop")]
    public async Task The_callers_cancellation_is_thrown_with_its_token_and_real_failures_attached(string given)
    {
        var pipeline = InFlight(OnError.Throw, 3, Cancel, onCancel: (x, _) => x == 0 ? _late : null);

        var thrown = await Throwing.CaughtAsync(async () => await (given switch
        {
            "terminal" => pipeline.CountAsync(_caller.Token),
            "stage" => pipeline.WithCancellation(_caller.Token).CountAsync(),
            _ => pipeline.AsAsyncEnumerable().CountAsync(_caller.Token),
        }));

        Assert.Equal(_caller.Token, Assert.IsType<OperationCanceledException>(thrown).CancellationToken);
        Assert.Equal([_late], thrown.GetSuppressed());
    }

    [Fact]
    public async Task A_cancellation_callback_that_throws_is_kept()
    {
        var run = new[] { 1 }.AsFailable(OnError.Continue.For<InvalidDataException>()).ForEachAsync((_, ct) =>
        {
            ct.Register(() => throw _late);
            throw _cause;
        }, maxConcurrency: 2);

        Assert.Same(_cause, await Throwing.CaughtAsync(run.AsTask));
        Assert.Equal([_late], _cause.GetSuppressed());
    }

    [Theory]
    [InlineData(1)]
    [InlineData(4)]
    public async Task Cancellation_ends_the_wait_for_a_silent_source(int concurrency)
    {
        var run = Channel.CreateUnbounded<int>().Reader.ReadAllAsync().AsFailable(OnError.Continue)
            .ForEachAsync((_, _) => Task.CompletedTask, concurrency, _caller.Token);
        await _caller.CancelAsync();

        Assert.IsType<OperationCanceledException>(await Throwing.CaughtAsync(run.AsTask), exactMatch: false);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(4)]
    public async Task No_lambda_starts_after_cancellation(int concurrency)
    {
        var run = new[] { 1 }.AsFailable(OnError.Continue).Select(_ => Cancel())
            .ForEachAsync((_, _) => throw _late, concurrency, _caller.Token);

        Assert.Empty(Assert.IsType<OperationCanceledException>(await Throwing.CaughtAsync(run.AsTask)).GetSuppressed());
    }

    [Fact]
    public async Task Without_concurrency_a_real_failure_is_thrown_even_if_the_token_is_cancelled_by_then()
    {
        var run = new[] { 1 }.AsFailable(OnError.Throw)
            .ForEachAsync((_, _) => Cancel() == 0 ? throw _cause : Task.CompletedTask, 1, _caller.Token);

        Assert.Same(_cause, await Throwing.CaughtAsync(run.AsTask));
    }

    [Fact]
    public async Task A_cause_that_is_translated_is_not_also_suppressed()
    {
        var pipeline = InFlight(OnError.Translate(e => new IOException("", e)), 2, () => throw _cause);

        var thrown = await Throwing.CaughtAsync(async () => await pipeline.CountAsync());

        Assert.Equal((_cause, 0), (thrown.InnerException, thrown.GetSuppressed().Count));
    }

    private static Exception Carrying(Exception carrier, Exception attached)
    {
        carrier.AddSuppressed(attached);
        return carrier;
    }

    private int Cancel()
    {
        _caller.Cancel();
        return 0;
    }

    private IEnumerable<int> Items()
    {
        using var closing = Resource.Defer(() => _runningAtDispose = _gauge.Current);
        for (int i = 0; ; i++)
        {
            yield return i;
        }
    }

    private AsyncFailable<int> InFlight(ErrorPolicy policy, int at, Func<int> act, Func<int, Exception, Exception> onCancel = null) =>
        Strict.Async(_source).AsFailable(policy).SelectAsync(async (x, token) =>
        {
            using var call = _gauge.Enter();
            if (Interlocked.Increment(ref _started) == 4)
            {
                _allStarted.SetResult();
            }

            if (x == at)
            {
                await _allStarted.Task;
                return act();
            }

            var stop = await Record.ExceptionAsync(() => Task.Delay(Timeout.Infinite, token));
            await Task.Yield();
            throw onCancel?.Invoke(x, stop) ?? stop;
        }, maxConcurrency: 4);
}
