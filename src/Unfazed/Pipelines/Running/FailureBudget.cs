namespace Unfazed;

/// <summary>How many handled failures a run may have.</summary>
internal sealed record FailureBudget
{
    public long MaxCount { get; private init; } = long.MaxValue;

    public (double Rate, int AfterItems)[] Rates { get; private init; } = [];

    public (int Count, int Within)[] Windows { get; private init; } = [];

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

    public FailureBudget WithWindow(int count, int within)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(count);
        return within > count
            ? this with { Windows = [.. Windows, (count, within)] }
            : throw new ArgumentOutOfRangeException(
                nameof(within), within, $"More than {count} of {within} items can never fail. Make within larger than count.");
    }
}
