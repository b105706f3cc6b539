namespace Unfazed.Tests;

/// <summary>For tests that look at the whole process: its heap, its environment or its listeners.</summary>
[CollectionDefinition(nameof(Alone), DisableParallelization = true)]
public sealed class Alone;

internal static class FreshLibrary
{
    private const string Setting = "UNFAZED_ITEMS_BEFORE_HOT";

    /// <summary>Runs a static method with a copy of the library in which no pipeline has run. Only for tests that run alone.</summary>
    public static void Run(int itemsBeforeHot, Action test)
    {
        string before = Environment.GetEnvironmentVariable(Setting);
        Environment.SetEnvironmentVariable(Setting, $"{itemsBeforeHot}");
        using var restoring = Resource.Defer(() => Environment.SetEnvironmentVariable(Setting, before));
        LibraryCopy.Call(test);
    }
}
