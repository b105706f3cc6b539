using System.Net.Sockets;
using System.Threading.Channels;
using Microsoft.Extensions.Time.Testing;
using OpenTelemetry.Metrics;

namespace Unfazed.Tests.Observing;

/// <summary>The instruments that tell a stuck run from an idle one.</summary>
[Collection<WholeProcess>]
public sealed class InstrumentTests : IDisposable
{
    private const string Pending = "unfazed.items.pending", Paused = "unfazed.runs.paused", Duration = "unfazed.call.duration";

    private readonly string _name = Guid.NewGuid().ToString();
    private readonly Exported _exported = new();
    private readonly FakeTimeProvider _clock = new();

    public void Dispose() => _exported.Dispose();

    [Fact]
    public async Task Sixteen_stuck_calls_do_not_look_like_an_idle_consumer()
    {
        var (messages, calls, unstuck) = (Channel.CreateUnbounded<int>(), new Gauge(), new TaskCompletionSource());
        Task<Report> run = messages.Reader.ReadAllAsync().AsFailable(OnError.Throw).Named(_name).ForEachAsync(
            async (_, _) =>
            {
                using var call = calls.Enter();
                await unstuck.Task;
            },
            maxConcurrency: 16).AsTask();
        Assert.Equal((0, 0), (Level(Pending), Level(Paused)));

        Assert.All(Enumerable.Range(0, 16), n => Assert.True(messages.Writer.TryWrite(n)));
        await Eventually.HoldsAsync(() => calls.Current == 16);
        Assert.Equal((16, 0), (Level(Pending), Level(Paused)));

        unstuck.SetResult();
        await Eventually.HoldsAsync(() => Level(Pending) == 0);
        messages.Writer.Complete();
        Assert.Equal(16, (await run).Succeeded);
    }

    [Theory]
    [MemberData(nameof(RunKinds.All), MemberType = typeof(RunKinds))]
    public async Task An_item_is_pending_during_its_call_and_not_after_a_run_that_was_cut_short(string kind)
    {
        long during = 0;

        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => RunKinds.RunAsync(kind, Rows(1), _ =>
        {
            during = Level(Pending);
            throw new OperationCanceledException();
        }));

        Assert.Equal((1, 0), (during, Level(Pending)));
    }

    [Fact]
    public async Task Paused_runs_of_one_name_add_up_until_each_resumes_or_ends()
    {
        using var cancel = new CancellationTokenSource();
        bool isDown = true;
        var rows = Rows(3).PauseOnOutage(giveUpAfter: Timeout.InfiniteTimeSpan);
        Task resumes = rows.ForEachAsync((_, _) => isDown ? throw new SocketException() : Task.CompletedTask).AsTask();
        Task ends = rows.ForEachAsync((_, _) => Task.FromException(new SocketException()), maxConcurrency: 2, cancel.Token).AsTask();
        await Eventually.HoldsAsync(() => Level(Paused) == 2);

        await cancel.CancelAsync();
        Assert.IsAssignableFrom<OperationCanceledException>(await Throwing.CaughtAsync(() => ends));
        Assert.Equal((1, 1), (Level(Paused), Level(Pending)));

        isDown = false;
        await Eventually.HoldsAsync(() =>
        {
            _clock.Advance(TimeSpan.FromSeconds(1));
            return resumes.IsCompletedSuccessfully;
        });
        Assert.Equal((0, 0), (Level(Paused), Level(Pending)));
    }

    [Fact]
    public async Task Each_attempt_is_timed_in_seconds_in_the_advised_buckets_whether_it_fails_or_not()
    {
        Queue<double> seconds = new([0.02, 3, 60]);
        var retry = new Retry { MaxAttempts = 2, Delay = TimeSpan.Zero };

        Report report = await Rows(2).WithRetry(retry).ForEachAsync((_, _) =>
        {
            _clock.Advance(TimeSpan.FromSeconds(seconds.Dequeue()));
            return seconds.Count == 2 ? Task.CompletedTask : Task.FromException(new IOException());
        });

        Assert.Equal((1, 1), (report.Succeeded, report.Failed));
        MetricPoint calls = Point(Duration);
        List<(double Bound, long Count)> buckets = [];
        foreach (var bucket in calls.GetHistogramBuckets())
        {
            buckets.Add((bucket.ExplicitBound, bucket.BucketCount));
        }

        Assert.Equal(63.02, calls.GetHistogramSum(), precision: 6);
        Assert.Equal([0.005, 0.01, 0.025, 0.05, 0.075, 0.1, 0.25, 0.5, 0.75, 1, 2.5, 5, 7.5, 10], buckets[..^1].Select(b => b.Bound));
        Assert.Equal([(0.025, 1), (5, 1), (double.PositiveInfinity, 1)], buckets.Where(bucket => bucket.Count > 0));
    }

    [Fact]
    public async Task The_wait_for_a_key_is_not_part_of_a_call()
    {
        await Rows(5).InOrderBy(_ => "one key").ForEachAsync(
            async (n, _) =>
            {
                await Eventually.HoldsAsync(() => Level(Pending) == 5 - n);
                _clock.Advance(TimeSpan.FromSeconds(1));
            },
            maxConcurrency: 4);

        Assert.Equal((5, 5), (Point(Duration).GetHistogramCount(), Point(Duration).GetHistogramSum()));
    }

    [Fact]
    public void A_chunk_is_one_call_and_so_is_each_run_of_a_sync_lambda()
    {
        Rows(10).Select(n => n + 1).ForEachChunk(4, _ => _clock.Advance(TimeSpan.FromSeconds(1)));

        Assert.Equal((10 + 3, 3), (Point(Duration).GetHistogramCount(), Point(Duration).GetHistogramSum()));
    }

    [Theory]
    [MemberData(nameof(RunKinds.All), MemberType = typeof(RunKinds))]
    public async Task The_clock_is_read_for_each_call_only_while_somebody_listens(string kind)
    {
        Assert.InRange(await ReadsOfClockAsync(), 2 * 1000, int.MaxValue);

        _exported.Dispose();

        Assert.InRange(await ReadsOfClockAsync(), 0, 5);

        async Task<int> ReadsOfClockAsync()
        {
            var clock = new CountingClock();
            await RunKinds.RunAsync(kind, Rows(1000).WithTimeProvider(clock), n => n);
            return clock.Reads;
        }
    }

    [Theory]
    [InlineData(Pending, MetricType.LongSumNonMonotonic, "{item}")]
    [InlineData(Paused, MetricType.LongSumNonMonotonic, "{run}")]
    [InlineData(Duration, MetricType.Histogram, "s")]
    public async Task The_kind_and_the_unit_are_OpenTelemetrys_and_the_name_is_the_only_tag(string name, MetricType type, string unit)
    {
        await Rows(1).ForEachAsync((_, _) => Task.CompletedTask);

        Metric metric = Assert.Single(_exported.Collect(name));
        Assert.Equal((type, unit, 1), (metric.MetricType, metric.Unit, Point(name).Tags.Count));
    }

    private Failable<int> Rows(int count) =>
        Enumerable.Range(0, count).AsFailable(OnError.Continue, n => $"label {n}").Named(_name).WithTimeProvider(_clock);

    private long Level(string instrument) => Point(instrument).GetSumLong();

    private MetricPoint Point(string instrument)
    {
        foreach (var point in Assert.Single(_exported.Collect(instrument)).GetMetricPoints())
        {
            foreach (var tag in point.Tags)
            {
                if (tag is { Key: "unfazed.operation", Value: string name } && name == _name)
                {
                    return point;
                }
            }
        }

        throw new KeyNotFoundException($"{instrument} has no series for this run.");
    }

    private sealed class CountingClock : TimeProvider
    {
        private int _reads;

        public int Reads => _reads;

        public override long GetTimestamp() => Interlocked.Increment(ref _reads);
    }
}
