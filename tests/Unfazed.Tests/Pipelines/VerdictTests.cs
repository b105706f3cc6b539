using System.Runtime.CompilerServices;
using static Unfazed.Tests.Jobs;

namespace Unfazed.Tests;

/// <summary>A run's ending is judged by what caused it, and not by the cancelling that followed.</summary>
public sealed class VerdictTests : IDisposable
{
    private readonly CancellationTokenSource _stop = new();
    private Report _last;

    public void Dispose() => _stop.Dispose();

    [Theory]
    [InlineData(1)]
    [InlineData(4)]
    public async Task A_fatal_timeout_is_a_failure_at_any_concurrency(int concurrency)
    {
        var clock = new RunClock(leaps: false);
        var run = Items(3, OnError.Throw).WithTimeout(Second, clock).OnEnd(report => _last = report)
            .ForEachAsync((x, token) => x == 2 ? Task.Delay(Timeout.Infinite, token) : Task.CompletedTask, concurrency);

        Assert.IsType<TimeoutException>(await clock.TickUntil(run.Thrown(), Second));
        Assert.Equal((2, RunStatus.Failed), (_last.EndedBy.Index, _last.Status));
    }

    [Fact]
    public async Task The_drain_of_a_busy_source_returns_normally()
    {
        static async IAsyncEnumerable<int> Pumped([EnumeratorCancellation] CancellationToken token = default)
        {
            try
            {
                while (true)
                {
                    yield return 0;
                }
            }
            finally
            {
                await Task.Delay(Timeout.Infinite, token);
            }
        }

        var report = await Pumped().AsFailable(OnError.Continue).StopReadingOn(_stop.Token)
            .ForEachAsync((_, _) => _stop.CancelAsync(), 4).Soon();

        Assert.Equal((RunStatus.Stopped, 0, 0), (report.Status, report.Failed, report.Pending));
    }

    [Fact]
    public async Task A_satisfied_Take_stops_the_reading_and_cancelled_work_is_no_success()
    {
        var (channel, started, taken) = (Waiting.Holding([.. Enumerable.Range(0, 1000)]), new Signals<int>(), Latch());

        var run = channel.Reader.ReadAllAsync().AsFailable(OnError.Throw).WhereAsync(
            async (x, token) =>
            {
                started.Send(x);
                await (x == 0 ? started.NextAsync(4) : x == 1 ? Task.Delay(Timeout.Infinite, token) : taken.Task);
                return x == 0;
            },
            maxConcurrency: 4).Take(1).ForEachAsync(async (_, _) =>
            {
                taken.SetResult();
                for (int turn = 0; turn < 2000; turn++)
                {
                    await Task.Yield();
                }
            });

        var report = await run.Soon();
        Assert.InRange(channel.Reader.Count, 995, 996);
        Assert.Equal((1, RunStatus.Stopped), (report.ResumeAt, report.Status));
        Assert.InRange(report.Succeeded, 3, 1000 - channel.Reader.Count - 1);
    }

    [Fact]
    public async Task A_budget_does_not_replace_the_cause_while_the_run_winds_down()
    {
        var (fatal, started) = (new IOException(), new Signals<int>());

        var thrown = await Items(4, OnError.Continue.For<FormatException>()).MaxFailures(0).ForEachAsync(
            async (x, token) =>
            {
                started.Send(x);
                await (x == 3 ? started.NextAsync(4) : Task.Delay(Timeout.Infinite, token))
                    .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
                throw x == 3 ? fatal : new FormatException();
            },
            maxConcurrency: 4).Thrown();

        Assert.Same(fatal, thrown);
        Assert.Equal(3, thrown.GetSuppressed().Count);
    }
}
