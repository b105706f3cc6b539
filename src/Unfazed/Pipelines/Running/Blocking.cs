using System.Diagnostics;

namespace Unfazed;

/// <summary>Lets a sync run use code that is written once for both kinds. Its waits block, so such a task has finished by now.</summary>
internal static class Blocking
{
    [StackTraceHidden]
    public static void Wait(this ValueTask task) => task.AsTask().GetAwaiter().GetResult();

    [StackTraceHidden]
    public static T Wait<T>(this ValueTask<T> task) => task.IsCompleted ? task.Result : task.AsTask().GetAwaiter().GetResult();
}
