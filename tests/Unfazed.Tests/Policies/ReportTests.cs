namespace Unfazed.Tests;

public class ReportTests
{
    [Fact]
    public void The_default_report_is_an_empty_run()
    {
        var report = default(Report);

        report.ThrowIfFailed();

        Assert.Empty(report.Failures);
        Assert.Null(report.ToAggregateException());
        Assert.Equal("0 succeeded, 0 failed", report.ToString());
    }

    [Fact]
    public void The_summary_groups_by_type_with_the_most_frequent_first()
    {
        var batch = Enumerable.Range(0, 5).AsFailable(OnError.Continue)
            .Select(x => x switch { 1 => throw new IOException("disk"), > 2 => throw new FormatException($"bad {x}"), _ => x })
            .ToBatch();
        var (values, failures) = batch;

        Assert.Equal(
            """
            2 succeeded, 3 failed
              2 x FormatException, first at index 3: bad 3
              1 x IOException, first at index 1: disk
            """,
            batch.ToString().ReplaceLineEndings("\n"));
        Assert.Equal([0, 2], values);
        Assert.Equal("Index 1: System.IO.IOException: disk", failures[0].ToString());
        Assert.Equal(failures.Select(failure => failure.Exception), batch.Report.ToAggregateException().InnerExceptions);
        Assert.StartsWith("2 succeeded, 3 failed", batch.Report.ToAggregateException().Message);
    }

    [Fact]
    public void The_first_failure_is_thrown_with_the_others_suppressed_and_a_trace_that_does_not_grow()
    {
        Exception[] errors = [new(), new(), new()];
        var batch = errors.AsFailable(OnError.Continue).Select(Throwing.Origin).ToBatch();

        int[] frames = [.. Enumerable.Range(0, 1000).Select(
            _ => new System.Diagnostics.StackTrace(Throwing.Caught(() => batch.ValuesOrThrow())).FrameCount)];

        Throwing.AssertThrownFromOrigin(errors[0], Throwing.Caught(batch.Report.ThrowIfFailed));
        Assert.Equal(errors[1..], errors[0].GetSuppressed());
        Assert.Equal(frames[0], frames.Max());
        Assert.Equal([1], new[] { 1 }.AsFailable(OnError.Continue).ToBatch().ValuesOrThrow());
    }

    [Fact]
    public async Task A_batch_keeps_every_failure_and_a_streaming_report_the_first_thousand()
    {
        var failing = Enumerable.Range(0, 1200).AsFailable(OnError.Continue).Bind(_ => Result.Failure<int>(new FormatException("no")));

        var report = failing.ForEach(_ => { });
        Throwing.Caught(report.ThrowIfFailed);

        Assert.Equal(1200, failing.ToBatch().Failures.Count);
        Assert.Equal(1200, (await failing.SelectAsync((x, _) => ValueTask.FromResult(x)).ToBatchAsync()).Failures.Count);
        Assert.Equal((1200, 1000, 999), (report.Failed, report.Failures.Count, report.Failures[^1].Index));
        Assert.Equal(
            "0 succeeded, 1200 failed\n  1200 x FormatException, first at index 0: no\n  200 of these are not kept in Failures",
            report.ToString().ReplaceLineEndings("\n"));
        Assert.EndsWith("Suppressed: 200 more, not kept", Throwing.Caught(report.ThrowIfFailed).ToFullString());
    }
}
