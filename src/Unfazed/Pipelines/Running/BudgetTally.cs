using System.Globalization;

namespace Unfazed;

/// <summary>Holds one run's failures against its budget. The verdict is that of a sequential run, however far it reads ahead.</summary>
internal sealed class BudgetTally(FailureBudget budget, PipelineRun run)
{
    private readonly FailureWindow[] _windows = Array.ConvertAll(budget.Windows, window => new FailureWindow(window, run.Ledger));

    // For each rate, the items that had failed when it began to count.
    private readonly long[] _earlyFailures = new long[budget.Rates.Length];
    private long _readAtLastFailure;

    /// <summary>How many more items may be read before a rate begins to count.</summary>
    public long ItemsBeforeNextCheck
    {
        get
        {
            long least = long.MaxValue, read = run.Ledger.ItemsRead;
            foreach (var (_, afterItems) in budget.Rates)
            {
                least = afterItems > read ? Math.Min(least, afterItems - read) : least;
            }

            return least;
        }
    }

    /// <summary>Call for the first failure of each item.</summary>
    public void Add(Fault fault)
    {
        long index = fault.Ticket!.Index;
        long read = run.ReadsAhead ? (fault.LastIndexOfChunk ?? index) + 1 - run.Settings.FirstIndex : run.Ledger.ItemsRead;
        _readAtLastFailure = Math.Max(_readAtLastFailure, read);
        for (int i = 0; i < _earlyFailures.Length; i++)
        {
            _earlyFailures[i] += read <= budget.Rates[i].AfterItems ? 1 : 0;
        }

        foreach (var window in _windows)
        {
            window.Add(index);
        }
    }

    /// <summary>Why the run must stop, or null if it is within the budget.</summary>
    public string? Overrun(long failures)
    {
        if (failures > budget.MaxCount)
        {
            return $"The run stopped at failure {failures}: MaxFailures is {budget.MaxCount}.";
        }

        // Successes only lower a rate. So it is highest where it begins to count, or at a failure.
        for (int i = 0; i < _earlyFailures.Length; i++)
        {
            var (rate, afterItems) = budget.Rates[i];
            if (IsAbove(rate, _earlyFailures[i], afterItems) && HasComeTo(afterItems))
            {
                return Describe(rate, _earlyFailures[i], afterItems);
            }

            if (_readAtLastFailure >= afterItems && IsAbove(rate, run.Ledger.FailedItems, _readAtLastFailure))
            {
                return Describe(rate, run.Ledger.FailedItems, _readAtLastFailure);
            }
        }

        return Array.Find(_windows, static window => window.Overrun is not null)?.Overrun;
    }

    // A quotient, since 0.29 * 100 is less than 29.
    private static bool IsAbove(double rate, long failed, long items) => (double)failed / items > rate;

    private static string Describe(double rate, long failed, long items) => string.Create(
        CultureInfo.InvariantCulture, $"The run stopped when {failed} of {items} items had failed: MaxFailureRate is {rate:0.######%}.");

    private bool HasComeTo(long items) => run.Ledger.ItemsRead >= items
        && (!run.ReadsAhead || _readAtLastFailure > items || run.Ledger.Count().ResumeAt - run.Settings.FirstIndex >= items);
}
