namespace Unfazed;

/// <summary>A memo of tasks, in which a caller that joined another's task tries again if that one is cancelled.</summary>
internal sealed class TaskMemo<T, TTask>(Memo<T, TTask> memo, Func<Task<TTask>, TTask> unwrap)
    where TTask : Task
{
    public TTask Get(T key)
    {
        var task = memo.Get(key, out bool isShared);
        return isShared && task is { IsCompletedSuccessfully: false } ? unwrap(JoinAsync(key, task)) : task;
    }

    // Returns a task, not its result, so that the caller gets all of its faults.
    private async Task<TTask> JoinAsync(T key, TTask shared)
    {
        try
        {
            await shared.ConfigureAwait(false);
            return shared;
        }
        catch (Exception e)
        {
            return SharedCall.WasInterrupted(e) ? Get(key) : shared;
        }
    }
}
