namespace Unfazed;

/// <summary>Lets work with no result go through a core that is written for a result.</summary>
internal static class VoidTasks
{
    public static async ValueTask<bool> WithResult(this ValueTask work)
    {
        await work.ConfigureAwait(false);
        return true;
    }

    public static async ValueTask WithoutResult(this ValueTask<bool> work) => await work.ConfigureAwait(false);
}
