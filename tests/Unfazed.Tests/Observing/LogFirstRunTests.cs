using Microsoft.Extensions.Logging.Testing;
using Microsoft.Extensions.Time.Testing;

namespace Unfazed.Tests;

/// <summary>The count that <c>LogFirst</c> writes when a pipeline ends.</summary>
public class LogFirstRunTests
{
    private readonly FakeTimeProvider _clock = new();
    private readonly FakeLogger _logger = new();
    private readonly ErrorPolicy _policy;

    public LogFirstRunTests() => _policy = OnError.LogFirst(1, _logger, timeProvider: _clock);

    private string[] Counts => [.. _logger.Collector.GetSnapshot().Where(entry => entry.Id.Id == 5).Select(entry => entry.Message)];

    [Theory]
    [MemberData(nameof(RunKinds.All), MemberType = typeof(RunKinds))]
    public async Task A_run_writes_its_count_when_it_ends_and_not_again(string kind)
    {
        await RunKinds.RunAsync(kind, Rows(5).Named("Import"), Fail);
        Assert.Equal(["Import failed 4 more times with System.IO.IOException."], Counts);

        _clock.Advance(TimeSpan.FromMinutes(1));
        Assert.Single(Counts);
    }

    [Fact]
    public void A_run_that_is_cut_short_writes_its_count_too()
    {
        var rows = Rows(10).Select(n => n == 3 ? n : Fail(n));

        Assert.Throws<TooManyFailuresException>(() => Rows(10).MaxFailures(2).Select(Fail).ToList());
        Assert.Equal(3, rows.Take(1).ToList()[0]);

        Assert.Equal([Count(2), Count(3)], Counts);
    }

    [Fact]
    public void A_policy_inside_Else_writes_its_count()
    {
        Enumerable.Range(0, 3).AsFailable(OnError.Throw.For<FormatException>().Else(_policy)).Select(Fail).ToList();

        Assert.Equal([Count(2)], Counts);
    }

    [Fact]
    public void Many_short_runs_share_one_count_after_the_first_hundred_of_each_minute()
    {
        for (int minute = 0; minute < 2; minute++)
        {
            _logger.Collector.Clear();
            for (int run = 0; run < 150; run++)
            {
                Rows(1).Named(run < 140 ? "Operation" : "Late").Select(Fail).ToList();
            }

            _clock.Advance(TimeSpan.FromMinutes(1));
            Assert.Equal([.. Enumerable.Repeat(Count(1), 100), Count(39), "Late failed 10 more times with System.IO.IOException."], Counts);
        }
    }

    private static string Count(int omitted) => $"Operation failed {omitted} more times with System.IO.IOException.";

    private static int Fail(int row) => throw new IOException();

    private Failable<int> Rows(int count) => Enumerable.Range(0, count).AsFailable(_policy);
}
