namespace Unfazed;

/// <summary>A report's summary for people.</summary>
internal static class ReportText
{
    private const int MaxCauseLines = 10;

    public static string Totals(Report report) => $"{report.Succeeded} succeeded, {report.Failed} failed";

    public static string Of(Report report, IEnumerable<CauseCount> causes) =>
        string.Join(Environment.NewLine + "  ", Lines(report, causes));

    private static IEnumerable<string> Lines(Report report, IEnumerable<CauseCount> causes)
    {
        yield return report.Status == RunStatus.Completed
            ? Totals(report)
            : $"{Totals(report)}; {Describe(report.Status)} with {report.Pending} pending";

        long unlisted = report.Failed;
        foreach (var cause in causes.OrderByDescending(cause => cause.Count).ThenBy(cause => cause.First.Index).Take(MaxCauseLines))
        {
            unlisted -= cause.Count;
            yield return Describe(cause);
        }

        if (unlisted > 0)
        {
            yield return $"{unlisted} x other causes";
        }

        if (report.Failed > report.Failures.Count)
        {
            yield return $"{report.Failed - report.Failures.Count} of these are not kept in Failures";
        }

        if (report.SourceEndedBeforeStart is { } items)
        {
            yield return $"the source ended after {items} {(items == 1 ? "item" : "items")}, before the index given to StartAt";
        }

        if (report.EndedBy is { } last)
        {
            yield return $"ended at index {last.Place} by {ExceptionText.Headline(last.Exception)}";
        }
    }

    private static string Describe(RunStatus status) => status switch
    {
        RunStatus.Running => "running",
        RunStatus.Paused => "paused",
        RunStatus.Stopped => "stopped",
        RunStatus.Cancelled => "cancelled",
        _ => "the run failed",
    };

    private static string Describe(CauseCount cause)
    {
        string mixed = cause.Key is null ? " of various causes" : "";
        return $"{cause.Count} x {cause.Type.Name}{mixed}, first at index {cause.First.Place}: {Cause.Describe(cause.First.Exception)}";
    }
}
