using System.Runtime.CompilerServices;

namespace Unfazed;

/// <summary>How long something may take, and by which clock; the run's if null.</summary>
internal sealed record CallTimeout(TimeSpan Length, TimeProvider? Clock)
{
    /// <summary>Null for <see cref="Timeout.InfiniteTimeSpan"/>, and for a time that no timer can count to.</summary>
    public static CallTimeout? Of(TimeSpan length, TimeProvider? clock, [CallerArgumentExpression(nameof(length))] string? name = null)
    {
        if (length == Timeout.InfiniteTimeSpan || length > Timers.Longest)
        {
            return null;
        }

        ArgumentOutOfRangeException.ThrowIfLessThanOrEqual(length, TimeSpan.Zero, name);
        return new(length, clock);
    }

    /// <summary>Of two equal ones, the first.</summary>
    public static CallTimeout? Shorter(CallTimeout? first, CallTimeout? second) =>
        first is null || second?.Length < first.Length ? second : first;

    /// <param name="run">Whose clock counts, unless this has its own.</param>
    /// <param name="outer">Cancels the calls too.</param>
    public Deadline NewDeadline(PipelineRun run, CancellationToken outer) =>
        new(Length, Clock ?? run.Settings.Clock, isForRetry: false, outer);
}
