using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Time.Testing;

namespace Unfazed.Tests;

/// <summary>What steps, events and tasks do when their run ends.</summary>
public class RunEndTests
{
    private readonly Exception[] _failures = [new IOException(), new IOException(), new IOException()];
    private readonly Exception _unhandled = new FormatException();
    private readonly Exception _fromLogger = new ObjectDisposedException("sink");
    private readonly List<string> _entries = [];
    private int _loggerBreaksAt = -1;

    public static TheoryData<string> Runs => ["steps", "async steps", "event", "async event", "tasks"];

    private ErrorPolicy FirstOnly =>
        OnError.LogFirst(1, new Logger(this), timeProvider: new FakeTimeProvider()).For<IOException>().Else(OnError.Throw);

    [Theory]
    [MemberData(nameof(Runs))]
    public async Task A_returned_report_resumes_after_the_last_step_and_names_no_ending(string run)
    {
        var report = await RunAsync(run, OnError.Continue, [null, _failures[0], null]);

        Assert.Equal((2, 1, 3, null), (report.Succeeded, report.Failed, report.ResumeAt, report.EndedBy));
    }

    [Fact]
    public async Task A_task_with_several_faults_is_one_position() =>
        Assert.Equal(1, (await OnError.Continue.WhenAllAsync([Task.WhenAll(_failures.Select(Task.FromException))])).ResumeAt);

    [Theory]
    [MemberData(nameof(Runs))]
    public async Task The_count_of_failures_left_out_of_the_log_is_written_however_the_run_ends(string run)
    {
        await RunAsync(run, FirstOnly, _failures);
        await Throwing.CaughtAsync(() => RunAsync(run, FirstOnly, [.. _failures, _unhandled]));

        Assert.Equal(4, _entries.Count);
        Assert.All([_entries[1], _entries[3]], entry => Assert.Matches(@"\b2\b.*IOException|IOException.*\b2\b", entry));
    }

    [Theory]
    [MemberData(nameof(Runs))]
    public async Task A_logger_that_fails_then_is_thrown_with_the_failures_attached(string run)
    {
        _loggerBreaksAt = 1;

        Assert.Same(_fromLogger, await Throwing.CaughtAsync(() => RunAsync(run, FirstOnly, _failures)));
        Assert.Equal(_failures, _fromLogger.GetSuppressed());
    }

    [Theory]
    [MemberData(nameof(Runs))]
    public async Task A_logger_that_fails_then_does_not_hide_the_failure_that_ended_the_run(string run)
    {
        _loggerBreaksAt = 1;

        Assert.Same(_unhandled, await Throwing.CaughtAsync(() => RunAsync(run, FirstOnly, [.. _failures, _unhandled])));
        Assert.Equal([.. _failures, _fromLogger], _unhandled.GetSuppressed());
    }

    [Fact]
    public void A_run_that_succeeds_allocates_nothing_for_a_policy_that_holds_entries_back()
    {
        var policy = FirstOnly;
        policy.RunAll(() => throw _failures[0]);

        Assert.Equal(0, Allocation.Of(() => policy.Raise(static () => { })));
    }

    private static async Task<Report> RunAsync(string run, ErrorPolicy policy, Exception[] outcomes)
    {
        static Task Outcome(Exception e) => e is null ? Task.CompletedTask : Task.FromException(e);
        var steps = Array.ConvertAll<Exception, Action>(outcomes, e => () => Outcome(e).GetAwaiter().GetResult());
        var asyncSteps = Array.ConvertAll<Exception, Func<CancellationToken, Task>>(outcomes, e => _ => Outcome(e));
        return run switch
        {
            "steps" => policy.RunAll(steps),
            "async steps" => await policy.RunAllAsync(asyncSteps),
            "event" => policy.Raise(steps.Aggregate((a, b) => a + b)),
            "async event" => await policy.RaiseAsync(asyncSteps.Aggregate((a, b) => a + b)),
            _ => await policy.WhenAllAsync(outcomes.Select(Outcome)),
        };
    }

    private sealed class Logger(RunEndTests test) : ILogger
    {
        public IDisposable BeginScope<TState>(TState state) => null;

        public bool IsEnabled(LogLevel logLevel) => true;

        public void Log<TState>(
            LogLevel logLevel, EventId eventId, TState state, Exception error, Func<TState, Exception, string> format) =>
            test._entries.Add(test._entries.Count == test._loggerBreaksAt ? throw test._fromLogger : format(state, error));
    }
}
