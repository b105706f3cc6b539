namespace Unfazed.Tests;

internal static class Allocation
{
    /// <summary>Bytes that a repeated call allocates on this thread: the least of a few, since the runtime may add to one.</summary>
    public static long Of(Action action)
    {
        Mutation.SkipSinceItAllocates();

        // Not counted: it may pay for caches, or be cheaper than the rest, as when an iterator serves as its own first enumerator.
        action();
        long least = long.MaxValue;
        for (int i = 0; i < 4; i++)
        {
            long before = GC.GetAllocatedBytesForCurrentThread();
            action();
            least = Math.Min(least, GC.GetAllocatedBytesForCurrentThread() - before);
        }

        return least;
    }

    /// <summary>Not an equality, since the JIT may remove an allocation between the two measurements.</summary>
    public static void AssertNonePerItem(Func<int, Action> workOnItems)
    {
        long few = Of(workOnItems(100));
        Assert.InRange(Of(workOnItems(10_000)), 0, few);
    }

    /// <summary>The result of work that must have completed synchronously.</summary>
    public static T Now<T>(this ValueTask<T> task) =>
        task.IsCompleted ? task.Result : throw new InvalidOperationException("Still running.");
}
