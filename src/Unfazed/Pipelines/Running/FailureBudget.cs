using System.Globalization;

namespace Unfazed;

/// <summary>How many handled failures a run may have.</summary>
internal sealed record FailureBudget
{
    private long MaxCount { get; init; } = long.MaxValue;

    private (double Rate, int AfterItems)[] Rates { get; init; } = [];

    public bool HasCount => MaxCount < long.MaxValue;

    public bool HasRate => Rates.Length > 0;

    public FailureBudget WithCount(int count)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(count);
        return this with { MaxCount = Math.Min(MaxCount, count) };
    }

    public FailureBudget WithRate(double rate, int afterItems)
    {
        if (rate is not (>= 0 and <= 1))
        {
            throw new ArgumentOutOfRangeException(nameof(rate), rate, "The rate is a share of the items, from 0 to 1: write 0.05 for 5%.");
        }

        ArgumentOutOfRangeException.ThrowIfNegative(afterItems);
        return this with { Rates = [.. Rates, (rate, afterItems)] };
    }

    /// <summary>Why the run must stop, or null if it is within the budget.</summary>
    public string? Overrun(long failures, long failedItems, long itemsRead)
    {
        if (failures > MaxCount)
        {
            return $"The run stopped at failure {failures}: MaxFailures is {MaxCount}.";
        }

        foreach (var (rate, afterItems) in Rates)
        {
            // A quotient, since 0.29 * 100 is less than 29.
            if (itemsRead >= afterItems && (double)failedItems / itemsRead > rate)
            {
                return string.Create(
                    CultureInfo.InvariantCulture,
                    $"The run stopped when {failedItems} of {itemsRead} items had failed: MaxFailureRate is {rate:0.######%}.");
            }
        }

        return null;
    }
}
