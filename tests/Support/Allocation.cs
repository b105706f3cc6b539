namespace Unfazed.Tests;

internal static class Allocation
{
    /// <summary>Bytes that one call allocates on this thread: the least of a few, since the first pays for caches and the JIT.</summary>
    public static long Of(Action action)
    {
        long least = long.MaxValue;
        for (int i = 0; i < 4; i++)
        {
            long before = GC.GetAllocatedBytesForCurrentThread();
            action();
            least = Math.Min(least, GC.GetAllocatedBytesForCurrentThread() - before);
        }

        return least;
    }

    /// <summary>The result of work that must have completed synchronously.</summary>
    public static T Now<T>(this ValueTask<T> task) =>
        task.IsCompleted ? task.Result : throw new InvalidOperationException("Still running.");
}
