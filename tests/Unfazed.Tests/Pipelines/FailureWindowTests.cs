using static Unfazed.Tests.Jobs;

namespace Unfazed.Tests;

public class FailureWindowTests
{
    [Theory]
    [MemberData(nameof(Kinds), MemberType = typeof(Jobs))]
    public async Task The_verdict_goes_by_source_index_and_is_never_stricter_after_a_restart(string kind)
    {
        var random = new Random(3);
        HashSet<bool> verdicts = [];
        for (int round = 0; round < 30; round++)
        {
            int[] bad = [.. Enumerable.Range(0, 600).Where(_ => random.Next(7) == 0)];
            int start = round % 2 * random.Next(600);
            int[] met = [.. bad.Where(x => x >= start)];
            bool isTooMany = met.Zip(met.Skip(4)).Any(pair => pair.Second - pair.First < 7);

            var thrown = await Record.ExceptionAsync(() => Items(600).StartAt(start).Unordered().MaxFailures(4, within: 7)
                .RunAs(kind, x => bad.Contains(x) ? throw new IOException() : x));

            Assert.Equal(isTooMany ? typeof(TooManyFailuresException) : null, thrown?.GetType());
            verdicts.Add(isTooMany);
        }

        Assert.Equal(2, verdicts.Count);
    }

    [Fact]
    public async Task An_item_that_fails_long_after_its_neighbours_still_counts_with_them()
    {
        var last = Latch();

        var thrown = await Items(2000).Unordered().MaxFailures(1, within: 3).ForEachAsync(
            async (x, _) =>
            {
                await (x == 2 || (x == 1999 && last.TrySetResult()) ? last.Task : Task.CompletedTask);
                ArgumentOutOfRangeException.ThrowIfZero(x == 2 ? 0 : x % 10);
            },
            maxConcurrency: 2).Thrown();

        Assert.Equal("The run stopped when 2 of the items from index 0 to 2 had failed: MaxFailures is 1 within 3.", thrown.Message);
    }

    [Fact]
    public void A_window_that_can_never_be_overrun_is_refused()
    {
        Assert.Throws<ArgumentOutOfRangeException>("within", () => Items(1).MaxFailures(5, within: 5));
        Assert.Throws<ArgumentOutOfRangeException>("count", () => Items(1).MaxFailures(-1, within: 5));
    }

    [Theory]
    [MemberData(nameof(Kinds), MemberType = typeof(Jobs))]
    public async Task A_rate_does_not_depend_on_how_far_the_run_has_read_ahead(string kind)
    {
        var thrown = await Throwing.CaughtAsync(
            () => Items(1000).MaxFailureRate(0.05).RunAs(kind, x => x < 10 ? throw new IOException() : x));

        Assert.Contains("10 of 100 items", Assert.IsType<TooManyFailuresException>(thrown).Message);
    }

    [Fact]
    public void A_huge_budget_keeps_ten_thousand_failures()
    {
        var report = Items(12_000).MaxFailures(1_000_000).Bind(_ => Result.Failure<int>(new IOException())).Run();

        Assert.Equal((12_000, 10_000), (report.Failed, report.Failures.Count));
    }

    [Fact]
    public void A_report_says_when_the_source_ended_before_the_start()
    {
        Assert.Contains("ended after 3", Items(3).StartAt(5).Run().ToString());
        Assert.DoesNotContain("ended", Items(5).StartAt(5).Run().ToString());
    }
}
