namespace Unfazed;

internal static class ChainStep
{
    /// <summary>
    /// What a step of an async chain returned. An async step with no value of its own arrives here as if its task were the value,
    /// so that task is awaited, and then passed on as a finished one.
    /// </summary>
    public static ValueTask<T> Finished<T>(T returned) =>
        typeof(T) == typeof(Task) && returned is Task task ? After(task.KeepingFaults(), returned)
        : typeof(T) == typeof(ValueTask) ? After((ValueTask)(object)returned!, default(T)!)
        : new(returned);

    private static async ValueTask<T> After<T>(ValueTask work, T value)
    {
        await work.ConfigureAwait(false);
        return value;
    }
}
