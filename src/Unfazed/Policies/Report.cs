using System.Globalization;
using System.Text;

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

    /// <summary>The failures in source order. A streaming pipeline keeps the first 1,000.</summary>
    public IReadOnlyList<Failure> Failures => (IReadOnlyList<Failure>?)_failures ?? [];

    /// <summary>
    /// The first source index that is not settled: every item before it is done, or has failed and its handlers have finished.
    /// </summary>
    public long ResumeAt { get; internal init; }

    /// <summary>The item whose failure was thrown and so ended the run; null if there is none.</summary>
    public Failure? EndedBy { get; internal init; }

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
        _failures is null ? null : new AggregateException(Totals(), _failures.Select(failure => failure.Exception));

    /// <summary>A summary for people: the totals, a line for each exception type, the most frequent first, and what ended it.</summary>
    public override string ToString()
    {
        var text = new StringBuilder(Totals());
        foreach (var group in Failures.GroupBy(failure => failure.Exception.GetType()).OrderByDescending(group => group.Count()))
        {
            var first = group.First();
            text.AppendLine().Append(
                CultureInfo.InvariantCulture,
                $"  {group.Count()} x {group.Key.Name}, first at index {first.Place}: {ExceptionText.Message(first.Exception)}");
        }

        if (Failed > Failures.Count)
        {
            text.AppendLine().Append(CultureInfo.InvariantCulture, $"  {Failed - Failures.Count} more, not kept");
        }

        if (EndedBy is not null)
        {
            text.AppendLine().Append(
                CultureInfo.InvariantCulture, $"  ended at index {EndedBy.Place} by {ExceptionText.Headline(EndedBy.Exception)}");
        }

        return text.ToString();
    }

    /// <inheritdoc cref="FailureLog.AttachTo"/>
    internal bool AttachTo(Exception ending)
    {
        _failures?.AttachTo(ending);
        return false;
    }

    private string Totals() => $"{Succeeded} succeeded, {Failed} failed";
}
