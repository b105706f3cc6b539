namespace Unfazed.Tests;

public class ResultTests
{
    private readonly FormatException _error = new("bad");

    private Result<int> Failed => Result.Failure<int>(_error);

    [Fact]
    public void Default_is_a_failure_that_says_it_was_never_assigned()
    {
        Result<int> unset = default;
        Exception seen = null;
        unset.Switch(_ => Assert.Fail(), e => seen = e);

        Exception[] errors =
        [
            seen, unset.Error, unset.Map(n => n).Error, unset.TryMap(n => n).Error, unset.Bind(Result.Success).Error,
            unset.MapError(e => new IOException("", e)).Error.InnerException, unset.Match(_ => null, e => e),
            unset.Recover<FormatException>(_ => 1).Error, default(Result<Result<int>>).Flatten().Error,
            Record.Exception(() => unset.ValueOrThrow()), unset.MapAsync(Task.FromResult).Now().Error,
        ];

        Assert.All(errors, e => Assert.Contains("never assigned", Assert.IsType<InvalidOperationException>(e).Message));
        Assert.Equal((1, 2, false), (unset.ValueOr(1), unset.ValueOrElse(_ => 2), unset.ToOption().IsSome));
        Assert.Contains("never assigned", unset.ToString());
        Assert.Equal(default, unset);
    }

    [Fact]
    public void A_success_gives_its_value_and_calls_no_handler()
    {
        var two = Result.Try("2", int.Parse);
        int seen = 0;
        two.Switch(n => seen = n, _ => Assert.Fail());

        Assert.Equal([2, 2, 2, 2], new[] { seen, two.ValueOr(0), two.ValueOrElse(_ => 0), two.Match(n => n, _ => 0) });
        Assert.Equal(two, two.Recover<Exception>(_ => 0).MapError(_ => _error));
        Assert.Equal(Option.Some(2), two.ToOption());
        Assert.Null(two.Error);
    }

    [Fact]
    public void Map_does_not_catch_and_TryMap_does()
    {
        Assert.Throws<FormatException>(() => Result.Success("x").Map(int.Parse));
        Assert.Throws<FormatException>(() => Result.Success("x").Bind(s => Result.Success(int.Parse(s))));
        Assert.IsType<FormatException>(Result.Success("x").TryMap(int.Parse).Error);
    }

    [Fact]
    public void A_failure_keeps_its_frames_through_a_chain_and_they_do_not_grow()
    {
        var chained = from a in Result.Try(Origin).Map(n => n).TryMap(n => n).MapError(e => e) from b in Result.Success(a) select b;

        string[] traces = [.. Enumerable.Range(0, 3).Select(_ => Record.Exception(() => chained.ValueOrThrow()).StackTrace)];

        Assert.Contains(nameof(Origin), Assert.Single(traces.Distinct()));
        Assert.Same(_error, chained.Error);
    }

    [Fact]
    public void Try_lets_cancellation_pass_but_not_a_timeout()
    {
        Exception[] interruptions = [new OperationCanceledException(), new OutOfMemoryException(), new ThreadInterruptedException()];
        var timeout = new TaskCanceledException("", new TimeoutException());

        Assert.All(interruptions, e => Assert.Same(e, Record.Exception(() => Result.Try<int>(() => throw e))));
        Assert.All(interruptions, e => Assert.Same(e, Record.Exception(() => Result.Success(1).TryMap<int>(_ => throw e))));
        Assert.Same(timeout, Result.Try<int>(() => throw timeout).Error);
    }

    [Fact]
    public void Recover_takes_only_its_type_and_subtypes()
    {
        Assert.Equal(Result.Success(3), Failed.Recover<SystemException>(e => e.Message.Length));
        Assert.Equal(Failed, Failed.Recover<IOException>(_ => 0));
    }

    [Fact]
    public void MapError_keeps_the_original_reachable()
    {
        Assert.Empty(Failed.MapError(e => new IOException("", e)).Error.GetSuppressed());
        Assert.Equal([_error], Assert.IsType<IOException>(Failed.MapError(_ => new IOException()).Error).GetSuppressed());
        Assert.Same(_error, Assert.Throws<InvalidOperationException>(() => Failed.MapError(_ => null)).InnerException);
    }

    [Fact]
    public void A_handler_that_throws_wins_with_the_failure_attached()
    {
        Action[] calls =
        [
            () => _ = Failed.Recover<Exception>(_ => throw new IOException()), () => _ = Failed.MapError(_ => throw new IOException()),
            () => Failed.ValueOrElse(_ => throw new IOException()), () => Failed.Match(n => n, _ => throw new IOException()),
            () => Failed.Switch(_ => { }, _ => throw new IOException()),
        ];

        Assert.All(calls, call => Assert.Equal([_error], Assert.Throws<IOException>(call).GetSuppressed()));
    }

    [Fact]
    public void Flatten_gives_the_outer_failure_or_the_inner_result()
    {
        Assert.Equal(Failed, Result.Failure<Result<int>>(_error).Flatten());
        Assert.Equal(Failed, Result.Success(Failed).Flatten());
        Assert.Equal(Result.Success(1), Result.Success(Result.Success(1)).Flatten());
    }

    [Fact]
    public void Results_are_equal_by_value_or_by_exception_object()
    {
        Result<int>[] results = [default, Result.Success(0), Result.Success(1), Failed, Result.Failure<int>(new FormatException("bad"))];

        Assert.All(results, x => Assert.Single(results, y => x == y));
        Assert.All(results, x => Assert.Single(results, y => x.Equals((object)y)));
        Assert.False(Failed != Result.Try(Origin));
        Assert.Single(new HashSet<Result<int>> { Failed, Result.Try(Origin) });
    }

    [Fact]
    public void The_text_shows_the_value_or_the_exception()
    {
        Assert.Equal("Success(1)", Result.Success(1).ToString());
        Assert.Equal("Success(null)", Result.Success<string>(null).ToString());
        Assert.Equal("Failure(System.FormatException: bad)", Failed.ToString());
    }

    private int Origin() => throw _error;
}
