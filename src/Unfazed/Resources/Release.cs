namespace Unfazed;

internal static class Release
{
    /// <summary>
    /// Puts any failure into the task, as an async method would. Unlike one, it leaves the caller the ambient state that was restored.
    /// </summary>
    public static ValueTask Start<T>(T resource, Func<T, ValueTask> release)
    {
        try
        {
            return release(resource);
        }
        catch (Exception e)
        {
            return ValueTask.FromException(e);
        }
    }
}
