using Microsoft.Extensions.Time.Testing;

namespace Unfazed.Tests;

/// <summary>Which tokens a run hands out, what a cancellation through them looks like, and that none outlives the run.</summary>
public sealed class TokenTests : IDisposable
{
    private readonly CancellationTokenSource _caller = new();
    private readonly CancellationTokenSource _other = new();
    private readonly Exception _failure = new FormatException();
    private readonly Exception _fromCleanup = new IOException();

    public void Dispose()
    {
        _caller.Dispose();
        _other.Dispose();
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_source_gets_the_callers_own_token_where_nothing_else_can_stop_it(bool withToken)
    {
        var given = withToken ? _caller.Token : default;
        List<CancellationToken> seen = [];

        await Source(seen.Add).CountAsync(given);
        await Source(seen.Add).ForEachChunkAsync(2, (_, _) => ValueTask.CompletedTask, cancellationToken: given);

        Assert.Equal([given], seen.Distinct());
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public async Task Every_token_that_a_run_made_is_disposed_when_it_ends(int concurrency)
    {
        using var stop = new CancellationTokenSource();
        List<CancellationToken> forSource = [], forHandler = [], forLambda = [];

        await Source(forSource.Add).WithCancellation(_other.Token).StopReadingOn(stop.Token)
            .OnFailureAsync(async (_, token) => forHandler.Add(token))
            .ForEachAsync(
                async (_, token) =>
                {
                    forLambda.Add(token);
                    throw _failure;
                },
                concurrency,
                _caller.Token);

        Assert.All([forSource[0], forHandler[0], forLambda[0]], AssertDisposed);
    }

    [Fact]
    public async Task So_is_that_of_each_call_under_a_timeout()
    {
        var (clock, tokens) = (new FakeTimeProvider(), new List<CancellationToken>());

        await Enumerable.Range(0, 2).AsFailable(OnError.Throw).WithTimeout(TimeSpan.FromSeconds(1), clock).ForEachAsync(async (x, token) =>
        {
            tokens.Add(token);
            clock.Advance(TimeSpan.FromSeconds(1 - x));
        });

        Assert.Equal(2, tokens.Distinct().Count());
        Assert.All(tokens, AssertDisposed);
    }

    [Theory]
    [InlineData("second token")]
    [InlineData("stop token")]
    [InlineData("timeout")]
    [InlineData("none")]
    public async Task A_lambdas_own_cancellation_is_renamed_only_in_a_run_that_makes_tokens(string setting)
    {
        var own = new OperationCanceledException();
        var rows = Source(_ => { });
        rows = setting switch
        {
            "second token" => rows.WithCancellation(_other.Token),
            "stop token" => rows.StopReadingOn(_other.Token),
            "timeout" => rows.WithTimeout(TimeSpan.FromHours(1)),
            _ => rows,
        };

        var thrown = (OperationCanceledException)await rows.ForEachAsync(
            _ =>
            {
                _caller.Cancel();
                throw own;
            },
            _caller.Token).Thrown();

        Assert.Equal(setting == "none" ? default : _caller.Token, thrown.CancellationToken);
    }

    [Fact]
    public void A_token_that_fires_while_the_source_closes_does_not_undo_a_finished_run()
    {
        IEnumerable<int> Closing()
        {
            using var closing = Resource.Defer(_caller.Cancel);
            yield return 1;
        }

        Assert.Equal([1], Closing().AsFailable(OnError.Throw).WithCancellation(_caller.Token).OnEnd(_ => { }).Take(1).ToList());
    }

    [Fact]
    public void A_cleanup_that_fails_as_the_source_is_told_to_stop_is_thrown()
    {
        bool Stop()
        {
            _other.Cancel();
            Resource.TryFinally(_other.Token.ThrowIfCancellationRequested, () => throw _fromCleanup);
            return true;
        }

        var thrown = Throwing.Caught(() => Failable.Read(Stop, () => 0, OnError.Continue).StopReadingOn(_other.Token).Count());

        Assert.Same(_fromCleanup, thrown);
    }

    [Fact]
    public async Task What_a_cancelled_handler_and_its_item_failed_with_is_attached_and_goes_to_no_policy_again()
    {
        int handled = 0;
        var earlier = Enumerable.Range(0, 1000).Select(_ => Result.Failure<int>(new TimeoutException()));

        var thrown = await earlier.Append(Result.Failure<int>(_failure)).AsFailable(OnError.Handle(_ => handled++)).Bind(row => row)
            .WithCancellation(_other.Token)
            .OnFailureAsync(async (failure, token) =>
            {
                if (failure.Exception == _failure)
                {
                    await _other.CancelAsync();
                    Resource.TryFinally(token.ThrowIfCancellationRequested, () => throw _fromCleanup);
                }
            })
            .CountAsync(_caller.Token).Thrown();

        Assert.Equal([_failure, _fromCleanup], thrown.GetSuppressed().TakeLast(2));
        Assert.Equal(1001, handled);
    }

    [Fact]
    public void A_cleanup_that_fails_in_a_cancelled_parallel_item_is_attached_and_goes_to_no_policy()
    {
        int handled = 0;
        using var both = new Barrier(2);
        var rows = Enumerable.Range(0, 2).AsFailable(OnError.Handle(_ => handled++)).WithCancellation(_caller.Token).InParallel(2);

        var thrown = Throwing.Caught(() => rows.ForEach(x =>
        {
            Assert.True(both.SignalAndWait(Throwing.Patience));
            _caller.Cancel();
            Resource.TryFinally(_caller.Token.ThrowIfCancellationRequested, () => _ = x == 1 ? throw _fromCleanup : x);
        }));

        Assert.Equal([_fromCleanup], Assert.IsType<OperationCanceledException>(thrown).GetSuppressed());
        Assert.Equal(0, handled);
    }

    private static void AssertDisposed(CancellationToken token) => Assert.Throws<ObjectDisposedException>(() => token.WaitHandle);

    private static AsyncFailable<int> Source(Action<CancellationToken> given)
    {
        int moves = 0;
        return Failable.ReadAsync(
            token =>
            {
                given(token);
                return ValueTask.FromResult(++moves == 1);
            },
            () => moves,
            OnError.Handle(_ => { }));
    }
}
