namespace Unfazed.Tests;

/// <summary>The checkout that the tests were built from.</summary>
internal static class Repository
{
    public static string Root { get; } = FindRoot();

    /// <summary>With UPDATE_EXPECTED=1, tests rewrite the snippets and snapshots that they otherwise compare.</summary>
    public static bool UpdatesExpected => Environment.GetEnvironmentVariable("UPDATE_EXPECTED") == "1";

    public static void AssertFileHolds(string relativePath, string actual)
    {
        string path = Path.Combine(Root, relativePath);
        if (UpdatesExpected)
        {
            Directory.CreateDirectory(Path.GetDirectoryName(path)!);
            File.WriteAllText(path, actual);
        }

        Assert.Equal(File.ReadAllText(path), actual);
    }

    private static string FindRoot()
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(folder.FullName, "Unfazed.slnx")))
        {
            folder = folder.Parent ?? throw new DirectoryNotFoundException("The tests must run inside a checkout.");
        }

        return folder.FullName;
    }
}
