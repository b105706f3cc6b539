using Microsoft.Extensions.Time.Testing;

namespace Unfazed.Tests;

public class RunSettingTests
{
    private readonly FakeTimeProvider _clock = new();
    private readonly List<Report> _reports = [];
    private readonly Exception _ending = new TimeoutException();

    private static Failable<int> OddsFail(int count) => Enumerable.Range(0, count).AsFailable(OnError.Continue.For<FormatException>())
        .Bind(x => x % 2 == 0 ? Result.Success(x) : Result.Failure<int>(new FormatException()));

    [Fact]
    public void OnFailure_sees_the_whole_run_as_it_happens_after_the_policy()
    {
        List<string> events = [];

        new[] { "x", "1", "0" }.AsFailable(OnError.Handle(_ => events.Add("policy")))
            .OnFailure(failure => events.Add($"first {failure.Item}"))
            .Select(int.Parse)
            .OnFailure(failure => events.Add($"second {failure.Item}"))
            .ForEach(x => events.Add($"{1 / x}"));

        Assert.Equal(["policy", "first x", "second x", "1", "policy", "first 0", "second 0"], events);
    }

    [Fact]
    public void An_OnFailure_that_throws_ends_the_run_with_the_failure_attached()
    {
        var thrown = Throwing.Caught(() => OddsFail(4).OnFailure(_ => throw new FormatException("handler")).ToList());

        Assert.Equal("handler", thrown.Message);
        Assert.Single(thrown.GetSuppressed());
    }

    [Fact]
    public async Task One_failure_more_than_the_lowest_maximum_ends_the_run_with_all_of_them()
    {
        var thrown = Assert.Throws<TooManyFailuresException>(() => OddsFail(9000).MaxFailures(1100).MaxFailures(2000).ToList());

        Assert.Equal((1101, 1101, 1101), (thrown.Report.Succeeded, thrown.Report.Failed, thrown.Report.Failures.Count));
        Assert.Equal("The run stopped at failure 1101: MaxFailures is 1100.", thrown.Message);
        Assert.Same(thrown.Report.Failures[0].Exception, thrown.InnerException);
        Assert.Equal(1000, thrown.GetSuppressed().Count);
        Assert.Equal(2, OddsFail(4).MaxFailures(2).Count());
        await Assert.ThrowsAsync<TooManyFailuresException>(
            async () => await OddsFail(4).SelectAsync((x, _) => Task.FromResult(x), 2).MaxFailures(0).CountAsync());
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task Progress_comes_every_quarter_second_and_once_at_the_end(bool async)
    {
        var pipeline = OddsFail(10).Peek(_ => _clock.Advance(TimeSpan.FromMilliseconds(125)));
        var progress = new InlineProgress(_reports.Add);

        _ = async
            ? await pipeline.SelectAsync((x, _) => Task.FromResult(x)).WithProgress(progress, _clock).CountAsync()
            : pipeline.WithProgress(progress, _clock).Count();

        Assert.Equal(
            [(2, 1, 1), (4, 3, 3), (5, 5, 5)], _reports.Select(report => (report.Succeeded, report.Failed, report.Failures.Count)));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task The_last_report_of_a_run_cut_short_does_not_count_the_item_that_ended_it(bool async)
    {
        var pipeline = OddsFail(10).WithProgress(new InlineProgress(_reports.Add), _clock).Select(x => x == 4 ? throw _ending : x);

        await Throwing.CaughtAsync(
            async () => _ = async ? await pipeline.SelectAsync((x, _) => Task.FromResult(x)).CountAsync() : pipeline.Count());

        Assert.Equal((2, 2), (Assert.Single(_reports).Succeeded, _reports[0].Failed));
    }

    [Fact]
    public void A_failed_source_does_not_count_against_the_last_item()
    {
        var source = new[] { 1, 0 }.Select(x => 1 / x).AsFailable(OnError.Continue).WithProgress(new InlineProgress(_reports.Add), _clock);

        Throwing.Caught(() => source.Count());
        Throwing.Caught(() => source.InParallel(2).Select(x => x).Count());

        Assert.Equal([1, 1], _reports.Select(report => report.Succeeded));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_listener_that_throws_ends_the_run_and_the_other_listeners_still_get_the_end(bool async)
    {
        List<Exception> broken = [];
        var pipeline = OddsFail(9).Peek(x => _clock.Advance(TimeSpan.FromSeconds(x)))
            .WithProgress(new InlineProgress(_ => throw (broken = [.. broken, new FormatException()])[^1]), _clock)
            .WithProgress(new InlineProgress(_reports.Add), _clock);

        var thrown = await Throwing.CaughtAsync(
            async () => _ = async ? await pipeline.SelectAsync((x, _) => Task.FromResult(x)).CountAsync() : pipeline.Count());

        Assert.Same(broken[0], thrown);
        Assert.Equal([Assert.Single(Assert.Single(_reports).Failures).Exception, broken[1]], thrown.GetSuppressed());
    }

    [Fact]
    public void A_listener_that_throws_at_the_end_is_heard() =>
        Assert.Same(_ending, Throwing.Caught(() => OddsFail(1).WithProgress(new InlineProgress(_ => throw _ending)).Count()));

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    public void Any_of_the_tokens_stops_the_run_between_items(int which)
    {
        using CancellationTokenSource first = new(), second = new();
        var source = which == 0 ? first : second;
        List<int> seen = [];

        var thrown = Assert.Throws<OperationCanceledException>(() => OddsFail(9).WithCancellation(first.Token).Peek(seen.Add)
            .WithCancellation(second.Token).Where(x => x == 2).ForEach(_ => source.Cancel()));

        Assert.Equal([0, 2], seen);
        Assert.Equal(source.Token, thrown.CancellationToken);
        Assert.IsType<FormatException>(Assert.Single(thrown.GetSuppressed()));
    }

    [Fact]
    public void The_token_decides_whether_a_lambdas_exception_is_cancellation()
    {
        using var source = new CancellationTokenSource();
        var stop = new OperationCanceledException();
        var pipeline = new[] { 1 }.AsFailable(OnError.Continue);

        Assert.Same(stop, Throwing.Caught(() => _ = pipeline.ForEach(_ => throw stop)));
        Assert.Same(stop, Throwing.Caught(() => pipeline.Bind(_ => Result.Failure<int>(stop)).Count()));
        Assert.Equal(1, pipeline.WithCancellation(source.Token).ForEach(_ => throw stop).Failed);
        Assert.Same(stop, Throwing.Caught(
            () => _ = pipeline.WithCancellation(source.Token).Peek(_ => source.Cancel()).ForEach(_ => throw stop)));
    }
}
