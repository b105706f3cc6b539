namespace Unfazed.Tests;

public class FailureRateTests
{
    private static Failable<int> Failing(int count, Func<int, bool> fails) => Enumerable.Range(0, count).AsFailable(OnError.Continue)
        .Bind(x => fails(x) ? Result.Failure<int>(new FormatException()) : Result.Success(x));

    [Fact]
    public void A_rate_that_is_only_reached_is_allowed() =>
        Assert.Equal(
            (71, 95), (Failing(100, x => x < 29).MaxFailureRate(0.29).Count(), Failing(100, x => x < 5).MaxFailureRate(0.05).Count()));

    [Fact]
    public async Task Early_failures_count_as_soon_as_enough_items_are_read_though_no_more_fail()
    {
        var pipeline = Failing(1000, x => x < 6).MaxFailureRate(0.05);

        var thrown = Assert.Throws<TooManyFailuresException>(() => pipeline.Count());

        Assert.Equal("The run stopped when 6 of 100 items had failed: MaxFailureRate is 5%.", thrown.Message);
        Assert.Equal(((94, 6, 100), 0), (thrown.Report.Totals(), thrown.Report.Failures[0].Item));
        Assert.IsType<TooManyFailuresException>(
            await pipeline.SelectAsync(x => Task.FromResult(x)).MaxFailureRate(1).CountAsync().Thrown());
    }

    [Fact]
    public void A_run_shorter_than_the_minimum_is_not_judged() => Assert.Equal(0, Failing(99, _ => true).MaxFailureRate(0).Count());

    [Fact]
    public void It_counts_failed_items_from_the_start_of_this_run_and_every_rate_applies()
    {
        var thrown = Assert.Throws<TooManyFailuresException>(
            () => Failing(900, x => x >= 510).StartAt(500).MaxFailureRate(0.5, afterItems: 0).MaxFailureRate(0.9).Count());

        Assert.Equal((10, 11, 521), thrown.Report.Totals());
        Assert.Equal(
            9, Failing(10, _ => false).SelectMany(x => new[] { x, x, x }).Select(x => 9 / (9 - x)).MaxFailureRate(0.1, 1).Count() / 3);
    }

    [Fact]
    public void A_budget_with_only_a_rate_keeps_no_more_than_a_report_does() => Assert.Equal(
        1000, Assert.Throws<TooManyFailuresException>(() => Failing(2000, _ => true).MaxFailureRate(0.5, 1500).Count())
            .Report.Failures.Count);

    [Theory]
    [InlineData(-0.1)]
    [InlineData(5)]
    [InlineData(double.NaN)]
    public void A_rate_that_is_no_share_is_refused_with_a_hint(double rate) =>
        Assert.Contains("0.05 for 5%", Assert.Throws<ArgumentOutOfRangeException>(
            nameof(rate), () => Failing(0, _ => true).MaxFailureRate(rate)).Message);

    [Fact]
    public void Other_settings_that_make_no_sense_are_refused_at_the_call()
    {
        var pipeline = Failing(0, _ => true);

        Assert.Throws<ArgumentOutOfRangeException>("afterItems", () => pipeline.MaxFailureRate(0.1, -1));
        Assert.Throws<ArgumentOutOfRangeException>("index", () => pipeline.StartAt(-1));
        Assert.Throws<ArgumentOutOfRangeException>("count", () => pipeline.Skip(-1));
        Assert.Throws<ArgumentOutOfRangeException>("timeout", () => pipeline.WithTimeout(TimeSpan.Zero));
        Assert.Throws<ArgumentException>("operation", () => pipeline.Named(" "));
    }

    [Fact]
    public void The_later_of_two_starts_holds() => Assert.Equal([3], Failing(4, _ => false).StartAt(3).StartAt(1).ToList());
}
