namespace Unfazed;

/// <summary>How a run went: what succeeded, and the failures that the policy handled. Immutable; <c>default</c> is an empty run.</summary>
public readonly partial struct Report
{
    private readonly FailureList? _failures;

    internal Report(long succeeded, FailureList? failures)
    {
        Succeeded = succeeded;
        _failures = failures;
        ResumeAt = succeeded + Failed;
    }

    /// <summary>The steps or source items that met no failure, those that a filter dropped included.</summary>
    public long Succeeded { get; }

    /// <summary>The number of failures, kept or not. After <c>SelectMany</c>, one source item can have several.</summary>
    public long Failed => _failures?.Total ?? 0;

    /// <summary>The failures in source order. The list can be cut: a streaming pipeline keeps only the first 1,000.</summary>
    /// <remarks>
    /// It is whole only if its count is <see cref="Failed"/>. To run failed items again, collect them in the <c>onFailure</c> of
    /// <c>AsFailable</c>, which gets every one.
    /// </remarks>
    public IReadOnlyList<Failure> Failures => (IReadOnlyList<Failure>?)_failures ?? [];

    /// <summary>
    /// The first source index that is not settled: every item before it is done, or has failed and its handlers have finished.
    /// </summary>
    public long ResumeAt { get; internal init; }

    /// <summary>The item whose failure was thrown and so ended the run; null if there is none.</summary>
    public Failure? EndedBy { get; internal init; }

    /// <summary>Whether the run is going on, or how it ended. Steps, events and tasks are always completed.</summary>
    public RunStatus Status { get; internal init; }

    /// <summary>The source items that were read and are not settled.</summary>
    public long Pending { get; internal init; }

    /// <summary>The time since a pipeline's run began. Steps, events and tasks are not timed, and have zero.</summary>
    public TimeSpan Elapsed { get; internal init; }

    /// <summary>How many items the source had, if it ended before the index of <c>StartAt</c>.</summary>
    internal long? SourceEndedBeforeStart { get; init; }

    /// <summary>Throws the first failure, if any, with the others suppressed.</summary>
    public void ThrowIfFailed()
    {
        if (_failures is not null)
        {
            throw _failures.ThrowFirst();
        }
    }

    /// <summary>The kept failures as one exception, or null if there are none.</summary>
    public AggregateException? ToAggregateException() =>
        _failures is null ? null : new AggregateException(ReportText.Totals(this), _failures.Select(failure => failure.Exception));

    /// <summary>
    /// A summary for people: the totals, the status unless it is completed, a line for each of the most frequent causes, and what
    /// ended the run. The causes count every failure, kept or not.
    /// </summary>
    public override string ToString() => ReportText.Of(this, _failures?.Causes ?? []);

    /// <inheritdoc cref="FailureLog.AttachTo"/>
    internal bool AttachTo(Exception ending)
    {
        _failures?.AttachTo(ending);
        return false;
    }
}
