using System.Runtime.CompilerServices;

namespace Unfazed;

/// <summary>How long something may take, and by which clock.</summary>
internal sealed record CallTimeout(TimeSpan Length, TimeProvider Clock)
{
    private static readonly TimeSpan LongestTimer = TimeSpan.FromMilliseconds(uint.MaxValue - 1);

    /// <summary>Null for <see cref="Timeout.InfiniteTimeSpan"/>, and for a time that no timer can count to.</summary>
    public static CallTimeout? Of(TimeSpan length, TimeProvider? clock, [CallerArgumentExpression(nameof(length))] string? name = null)
    {
        if (length == Timeout.InfiniteTimeSpan || length > LongestTimer)
        {
            return null;
        }

        ArgumentOutOfRangeException.ThrowIfLessThanOrEqual(length, TimeSpan.Zero, name);
        return new(length, clock ?? TimeProvider.System);
    }
}
