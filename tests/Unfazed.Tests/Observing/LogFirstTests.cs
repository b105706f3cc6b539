using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Testing;
using Microsoft.Extensions.Time.Testing;

namespace Unfazed.Tests;

public class LogFirstTests
{
    private static readonly TimeSpan Minute = TimeSpan.FromMinutes(1);

    private readonly FakeTimeProvider _clock = new();
    private readonly FakeLogger _logger = new();

    [Fact]
    public void A_common_type_does_not_hide_a_rare_one_and_the_minute_ends_with_a_count()
    {
        var policy = OnError.LogFirst(2, _logger, LogLevel.Warning, "Import", _clock);

        Fail<FormatException>(policy, 1000);
        Fail<IOException>(policy, 1);
        _clock.Advance(Minute - TimeSpan.FromTicks(1));
        Assert.Equal(["FormatException", "FormatException", "IOException"], Entries());

        _clock.Advance(TimeSpan.FromTicks(1));
        var count = Assert.Single(_logger.Collector.GetSnapshot().Skip(3));
        Assert.Equal("Import failed 998 more times with System.FormatException.", count.Message);
        Assert.Equal((5, LogLevel.Warning, null), (count.Id.Id, count.Level, count.Exception));
        Assert.Equal("{Operation} failed {Omitted} more times with {ExceptionType}.", count.GetStructuredStateValue("{OriginalFormat}"));
    }

    [Fact]
    public void Each_minute_has_its_own_quota_from_its_first_failure()
    {
        var policy = OnError.LogFirst(1, _logger, timeProvider: _clock);
        _clock.Advance(Minute / 2);

        Fail<IOException>(policy, 1);
        _clock.Advance(Minute * 0.75);
        Fail<IOException>(policy, 2);
        _clock.Advance(Minute * 0.25);
        Fail<IOException>(policy, 4);
        _clock.Advance(Minute * 10);

        Assert.Equal(["IOException", "2", "IOException", "3"], Entries());
    }

    [Fact]
    public void A_count_whose_timer_is_late_comes_before_the_next_minutes_entry()
    {
        var clock = new LateClock();
        var policy = OnError.LogFirst(1, _logger, timeProvider: clock);

        Fail<IOException>(policy, 3);
        clock.Advance(Minute);
        Fail<IOException>(policy, 1);

        Assert.Equal(["IOException", "2", "IOException"], Entries());
        Assert.False(clock.TimerCapturedContext);
    }

    [Fact]
    public void Racing_threads_get_exactly_the_quota_and_every_other_failure_is_counted()
    {
        var policy = OnError.LogFirst(5, _logger, timeProvider: _clock);

        Parallel.For(0, 20_000, _ => policy.Apply(new IOException()));
        _clock.Advance(Minute);

        Assert.Equal([.. Enumerable.Repeat("IOException", 5), "19995"], Entries());
    }

    [Fact]
    public void Policies_made_from_one_share_its_quota_and_still_throw_what_they_leave_out()
    {
        var policy = OnError.LogFirst(1, _logger, timeProvider: _clock);
        var failure = new IOException();

        Fail<IOException>(policy.For<IOException>(), 1);
        Assert.Same(failure, Throwing.Caught(() => policy.ThenThrow().Run(() => throw failure)));
        _clock.Advance(Minute);

        Assert.Equal(["IOException", "1"], Entries());
    }

    [Fact]
    public void A_count_that_the_logger_refuses_on_the_timer_is_written_later()
    {
        var logger = new FragileLogger(_logger);
        var policy = OnError.LogFirst(1, logger, timeProvider: _clock);
        Fail<IOException>(policy, 3);

        logger.IsBroken = true;
        _clock.Advance(Minute);
        logger.IsBroken = false;
        Fail<IOException>(policy, 1);

        Assert.Equal(["IOException", "2", "IOException"], Entries());
    }

    [Fact]
    public void What_an_omitted_failure_had_suppressed_does_not_turn_up_in_a_later_entry()
    {
        var policy = OnError.LogFirst(1, _logger, timeProvider: _clock);
        var shared = new IOException();
        Fail<IOException>(policy, 1);

        policy.Run(() => FailWith("omitted"));
        _clock.Advance(Minute);
        policy.Run(() => FailWith("logged"));

        Assert.EndsWith("logged", _logger.LatestRecord.Message);
        Assert.DoesNotContain("omitted", _logger.LatestRecord.Message);

        void FailWith(string suppressed)
        {
            shared.AddSuppressed(new FormatException(suppressed));
            throw shared;
        }
    }

    [Fact]
    public void A_failure_is_counted_where_the_flow_of_context_is_suppressed()
    {
        var policy = OnError.LogFirst(1, _logger, timeProvider: _clock);

        using (ExecutionContext.SuppressFlow())
        {
            Fail<IOException>(policy, 2);
            Assert.True(ExecutionContext.IsFlowSuppressed());
        }

        _clock.Advance(Minute);
        Assert.Equal(["IOException", "1"], Entries());
    }

    [Fact]
    public void One_timer_serves_a_minute_and_the_system_clock_is_the_default()
    {
        var clock = new LateClock();

        Fail<IOException>(OnError.LogFirst(1, _logger, timeProvider: clock), 5);
        Fail<FormatException>(OnError.LogFirst(1, _logger), 1);

        Assert.Equal(1, clock.Timers);
        Assert.Equal(["IOException", "FormatException"], Entries());
    }

    [Fact]
    public void Failures_at_a_disabled_level_use_no_quota()
    {
        var policy = OnError.LogFirst(1, _logger, timeProvider: _clock);

        _logger.ControlLevel(LogLevel.Error, enabled: false);
        Fail<IOException>(policy, 3);
        _logger.ControlLevel(LogLevel.Error, enabled: true);
        Fail<IOException>(policy, 1);
        _clock.Advance(Minute);

        Assert.Equal(["IOException"], Entries());
    }

    [Fact]
    public void A_count_below_one_and_an_unknown_level_are_refused()
    {
        Assert.Throws<ArgumentOutOfRangeException>("count", () => OnError.LogFirst(0, _logger));
        Assert.Throws<ArgumentOutOfRangeException>("level", () => OnError.LogFirst(1, _logger, (LogLevel)99));
    }

    private static void Fail<TException>(ErrorPolicy policy, int times)
        where TException : Exception, new()
    {
        for (int i = 0; i < times; i++)
        {
            policy.Apply(new TException());
        }
    }

    /// <summary>The type of each logged failure, and the number in each count.</summary>
    private IEnumerable<string> Entries() => _logger.Collector.GetSnapshot()
        .Select(entry => entry.Exception?.GetType().Name ?? entry.GetStructuredStateValue("Omitted"));

    private sealed class LateClock : FakeTimeProvider
    {
        public bool? TimerCapturedContext { get; private set; }

        public int Timers { get; private set; }

        public override ITimer CreateTimer(TimerCallback callback, object state, TimeSpan dueTime, TimeSpan period)
        {
            Timers++;
            TimerCapturedContext = ExecutionContext.Capture() is not null;
            return base.CreateTimer(callback, state, dueTime + Minute, period);
        }
    }

    private sealed class FragileLogger(ILogger inner) : ILogger
    {
        public bool IsBroken { get; set; }

        public IDisposable BeginScope<TState>(TState state) => inner.BeginScope(state);

        public bool IsEnabled(LogLevel level) => true;

        public void Log<TState>(LogLevel level, EventId id, TState state, Exception error, Func<TState, Exception, string> formatter) =>
            (IsBroken ? throw new ObjectDisposedException("sink") : inner).Log(level, id, state, error, formatter);
    }
}
