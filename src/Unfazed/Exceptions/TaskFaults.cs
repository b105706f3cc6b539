using System.Runtime.CompilerServices;

namespace Unfazed;

/// <summary>
/// Adapts the <see cref="Task"/> of a user's lambda to the <see cref="ValueTask"/> cores. An await shows only a task's first fault,
/// so the others are attached to it.
/// </summary>
internal static class TaskFaults
{
    public static ValueTask KeepingFaults(this Task? task) => NotNull(task).IsCompletedSuccessfully ? default : Await(task!);

    public static ValueTask<T> KeepingFaults<T>(this Task<T>? task) =>
        NotNull(task).IsCompletedSuccessfully ? new(task!.Result) : Await(task!);

    private static Task NotNull(Task? task) => task ?? throw new InvalidOperationException("The lambda returned null instead of a task.");

    [AsyncMethodBuilder(typeof(PoolingAsyncValueTaskMethodBuilder))]
    private static async ValueTask Await(Task task)
    {
        await task.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        AttachLaterFaults(task);
        task.GetAwaiter().GetResult();
    }

    [AsyncMethodBuilder(typeof(PoolingAsyncValueTaskMethodBuilder<>))]
    private static async ValueTask<T> Await<T>(Task<T> task)
    {
        await ((Task)task).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        AttachLaterFaults(task);
        return task.GetAwaiter().GetResult();
    }

    private static void AttachLaterFaults(Task task)
    {
        if (task.Exception?.InnerExceptions is [var first, ..] faults)
        {
            SuppressedList.Attach(first, faults);
        }
    }
}
