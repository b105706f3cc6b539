namespace Unfazed.Tests;

/// <summary>The ways to run one lambda over a pipeline, for behaviour that must be the same in all of them.</summary>
public static class RunKinds
{
    public static TheoryData<string> All => ["sequential", "enumerated", "parallel", "async", "concurrent", "async enumerated"];

    public static async Task RunAsync(string kind, Failable<int> rows, Func<int, int> work)
    {
        switch (kind)
        {
            case "sequential":
                rows.ForEach(row => work(row));
                break;
            case "enumerated":
                _ = rows.Select(work).AsEnumerable().Count();
                break;
            case "parallel":
                rows.InParallel(2).ForEach(row => work(row));
                break;
            case "async" or "concurrent":
                await rows.ForEachAsync(async (row, ct) => await YieldThenWork(row, ct), maxConcurrency: kind == "async" ? 1 : 2);
                break;
            default:
                await foreach (int _ in rows.SelectAsync(YieldThenWork).AsAsyncEnumerable())
                {
                }

                break;
        }

        async Task<int> YieldThenWork(int row, CancellationToken token)
        {
            await Task.Yield();
            return work(row);
        }
    }
}
