namespace Unfazed;

/// <summary>
/// Disposal for a <c>finally</c> block: a failure is suppressed on the exception that is passing, and thrown only if there is none.
/// </summary>
internal static class Cleanup
{
    public static void Dispose<T>(T resource, Exception? passing)
        where T : IDisposable?
    {
        try
        {
            resource?.Dispose();
        }
        catch (Exception e) when (passing is not null)
        {
            passing.AddSuppressed(e);
        }
    }

    public static async ValueTask DisposeAsync<T>(T resource, Exception? passing)
        where T : IAsyncDisposable?
    {
        try
        {
            if (resource is not null)
            {
                await resource.DisposeAsync().ConfigureAwait(false);
            }
        }
        catch (Exception e) when (passing is not null)
        {
            passing.AddSuppressed(e);
        }
    }
}
