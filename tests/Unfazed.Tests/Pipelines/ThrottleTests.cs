using System.Collections.Concurrent;
using static Unfazed.Tests.Jobs;

namespace Unfazed.Tests;

public class ThrottleTests
{
    private readonly RunClock _clock = new();
    private readonly ConcurrentQueue<double> _passes = [];

    [Theory]
    [MemberData(nameof(Kinds), MemberType = typeof(Jobs))]
    public async Task A_rate_holds_for_all_workers_together(string kind)
    {
        var report = await Items(41).WithTimeProvider(_clock).Throttle(4, Second).RunAs(kind, Pass);

        Assert.Equal(41, report.Succeeded);
        Assert.All(_passes.Order().Index(), pass => Assert.True(pass.Item >= pass.Index * 250));
    }

    [Fact]
    public void Calls_are_spread_evenly_and_an_idle_time_saves_up_no_burst()
    {
        Items(6).Peek(x => _clock.Advance(x == 3 ? 10 * Second : default)).WithTimeProvider(_clock).Throttle(4, Second).Select(Pass).Run();

        Assert.Equal([0, 250, 500, 10_500, 10_750, 11_000], _passes);
    }

    [Fact]
    public void Calls_that_catch_up_after_a_late_timer_never_exceed_the_count_in_a_period()
    {
        var random = new Random(1);

        Items(2000).WithTimeProvider(_clock).Throttle(100, Second / 10)
            .ForEach(x => _clock.Advance(TimeSpan.FromMilliseconds(Pass(x) % 50 == 0 ? random.Next(15) : 0)));

        Assert.All(_passes.Zip(_passes.Skip(100)), pair => Assert.True(pair.Second - pair.First >= 99.999));
        Assert.InRange(_clock.Elapsed.TotalMilliseconds, 1900, 2200);
    }

    [Fact]
    public void A_repeat_passes_again_also_across_a_mark_and_two_rates_both_hold()
    {
        Items(2).WithTimeProvider(_clock).WithRetry(new() { Delay = default, MaxAttempts = 2 })
            .Throttle(1, Second).Throttle(10, Second).InOrderBy(x => x).ForEach(x => throw new IOException($"{Pass(x)}"));

        Assert.Equal([0, 1000, 2000, 3000], _passes);
    }

    [Fact]
    public async Task Values_wait_where_no_call_follows_and_chunks_have_a_rate_of_their_own()
    {
        var items = Items(6).WithTimeProvider(_clock);

        Assert.Equal([1, 2, 3, 4, 5], items.Throttle(1, Second).Skip(1).ToList());
        Assert.Equal(5 * Second, _clock.Elapsed);
        await items.InChunks(2).Throttle(1, Second).ForEachAsync(async (chunk, _) => Pass(chunk[0]));
        Assert.Equal([5000, 6000, 7000], _passes);
    }

    [Fact]
    public void A_rate_must_be_positive()
    {
        Assert.Throws<ArgumentOutOfRangeException>("count", () => Items(1).Throttle(0, Second));
        Assert.Throws<ArgumentOutOfRangeException>("period", () => Items(1).InChunks(1).Throttle(1, TimeSpan.Zero));
    }

    private int Pass(int item)
    {
        _passes.Enqueue(_clock.Elapsed.TotalMilliseconds);
        return item;
    }
}
