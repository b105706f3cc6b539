using System.Collections.Concurrent;
using System.Diagnostics;

namespace Unfazed.Tests.Observing;

[Collection<WholeProcess>]
public sealed class SpanTests : IDisposable
{
    private readonly Exported _exported = new();

    private Activity Span => Assert.Single(_exported.Spans, span => span.Source.Name == "Unfazed");

    public void Dispose() => _exported.Dispose();

    [Theory]
    [MemberData(nameof(RunKinds.All), MemberType = typeof(RunKinds))]
    public async Task A_run_is_one_span_with_its_totals_and_its_first_ten_failures(string kind)
    {
        await RunKinds.RunAsync(kind, Rows(30, OnError.Continue), n => n < 5 ? n : throw new IOException("disk"));

        Assert.Equal(("Import", ActivityStatusCode.Unset), (Span.DisplayName, Span.Status));
        Assert.Equal(
            [new("unfazed.operation", "Import"), new("unfazed.items.succeeded", 5L), new("unfazed.items.failed", 25L)], Span.TagObjects);
        Assert.Equal(Enumerable.Repeat("exception", 10), Span.Events.Select(recorded => recorded.Name));
        var tags = Span.Events.First().Tags.ToDictionary();
        Assert.Equal(["exception.type", "exception.message", "exception.stacktrace", "unfazed.index"], tags.Keys);
        Assert.Equal(("System.IO.IOException", "disk", 5L), (tags["exception.type"], tags["exception.message"], tags["unfazed.index"]));
        Assert.Contains(nameof(SpanTests), (string)tags["exception.stacktrace"]);
    }

    [Theory]
    [MemberData(nameof(RunKinds.All), MemberType = typeof(RunKinds))]
    public async Task The_span_is_the_parent_of_its_lambdas_work_and_a_child_of_its_caller(string kind)
    {
        ConcurrentBag<Activity> seen = [];
        using var request = Exported.App.StartActivity();

        await RunKinds.RunAsync(kind, Rows(5, OnError.Throw), n =>
        {
            seen.Add(Activity.Current);
            return n;
        });

        Assert.Equal(request.SpanId, Span.ParentSpanId);
        Assert.Equal(Enumerable.Repeat(Span, 5), seen);
    }

    [Theory]
    [MemberData(nameof(RunKinds.All), MemberType = typeof(RunKinds))]
    public async Task A_thrown_failure_makes_the_span_an_error_and_is_recorded_once(string kind)
    {
        await Assert.ThrowsAsync<IOException>(() => RunKinds.RunAsync(kind, Rows(1, OnError.Throw), _ => throw new IOException("disk")));

        Assert.Equal((ActivityStatusCode.Error, "disk"), (Span.Status, Span.StatusDescription));
        Assert.Equal("System.IO.IOException", Span.GetTagItem("error.type"));
        Assert.Single(Span.Events);
    }

    [Theory]
    [MemberData(nameof(RunKinds.All), MemberType = typeof(RunKinds))]
    public async Task Cancellation_is_not_an_error(string kind)
    {
        await Assert.ThrowsAnyAsync<OperationCanceledException>(
            () => RunKinds.RunAsync(kind, Rows(1, OnError.Continue), _ => throw new OperationCanceledException()));

        Assert.Equal((ActivityStatusCode.Unset, true), (Span.Status, Span.GetTagItem("unfazed.cancelled")));
        Assert.Empty(Span.Events);
    }

    [Fact]
    public void What_ends_a_run_is_recorded_beyond_the_ten_with_what_is_suppressed_on_it()
    {
        Assert.Throws<TooManyFailuresException>(() => Rows(100, OnError.Continue).MaxFailures(20).ForEach(_ => throw new IOException()));

        Assert.Equal((11, "Unfazed.TooManyFailuresException"), (Span.Events.Count(), Span.GetTagItem("error.type")));
        Assert.Contains("Suppressed: System.IO.IOException", (string)Span.Events.Last().Tags.ToDictionary()["exception.stacktrace"]);
    }

    [Fact]
    public void The_event_for_what_ends_a_run_shows_the_failures_before_it()
    {
        var rows = Rows(2, OnError.Continue.For<FormatException>());

        Assert.Throws<IOException>(() => rows.ForEach(n => throw (n == 0 ? new FormatException() : (Exception)new IOException())));

        Assert.Contains("Suppressed: System.FormatException", (string)Span.Events.Last().Tags.ToDictionary()["exception.stacktrace"]);
    }

    [Fact]
    public async Task The_callers_own_code_never_runs_inside_the_span()
    {
        using var request = Exported.App.StartActivity();
        List<Activity> seen = [];

        Rows(2, OnError.Throw).ForEach(_ => { });
        seen.Add(Activity.Current);
        Throwing.Caught(() => Rows(2, OnError.Throw).ForEach(_ => throw new IOException()));
        seen.Add(Activity.Current);
        seen.AddRange(Rows(2, OnError.Throw).AsEnumerable().Select(_ => Activity.Current));
        await foreach (int _ in Rows(2, OnError.Throw).SelectAsync((n, _) => Task.FromResult(n)).AsAsyncEnumerable())
        {
            seen.Add(Activity.Current);
        }

        seen.Add(Activity.Current);
        Assert.Equal(Enumerable.Repeat(request, 7), seen);
        Assert.Equal(4, _exported.Spans.Count);
    }

    [Fact]
    public void A_loop_that_is_left_early_ends_the_span()
    {
        Assert.Equal(0, Enumerable.Range(0, 5).AsFailable(OnError.Throw).AsEnumerable().First());

        Assert.Equal(("unfazed.run", ActivityStatusCode.Unset), (Span.DisplayName, Span.Status));
        Assert.Null(Span.GetTagItem("unfazed.operation"));
    }

    [Fact]
    public void Work_that_outlives_its_request_keeps_that_request_as_its_activity()
    {
        var request = Exported.App.StartActivity();
        var inRequest = ExecutionContext.Capture();
        request.Stop();
        Activity after = null;

        ExecutionContext.Run(
            inRequest,
            _ =>
            {
                Rows(1, OnError.Throw).ForEach(_ => { });
                after = Activity.Current;
            },
            state: null);

        Assert.Same(request, after);
        Assert.Equal(request.SpanId, Span.ParentSpanId);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_listener_that_throws_does_not_change_the_run(bool atStart)
    {
        using var broken = new ActivityListener
        {
            ShouldListenTo = source => source.Name == "Unfazed",
            ActivityStarted = _ => Assert.False(atStart),
            ActivityStopped = _ => Assert.True(atStart),
        };
        ActivitySource.AddActivityListener(broken);
        var before = Activity.Current;

        Assert.Equal([0, 1], Rows(2, OnError.Throw).ToList());
        Assert.Same(before, Activity.Current);
    }

    private static Failable<int> Rows(int count, ErrorPolicy policy) =>
        Enumerable.Range(0, count).AsFailable(policy, n => $"label {n}").Named("Import");
}
