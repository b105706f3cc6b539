using System.IO.Enumeration;

namespace CheckFiles;

internal static class Folder
{
    /// <summary>The folder and everything below it. Links to folders are not followed, so no cycle can be.</summary>
    public static IEnumerable<string> Walk(string root)
    {
        var options = new EnumerationOptions { RecurseSubdirectories = true, AttributesToSkip = FileAttributes.None };
        var below = new FileSystemEnumerable<string>(root, (ref entry) => entry.ToFullPath(), options)
        {
            ShouldRecursePredicate = (ref entry) => !entry.Attributes.HasFlag(FileAttributes.ReparsePoint),
        };
        return below.Prepend(root);
    }

    /// <summary>Throws for a folder that cannot be read, which the walk itself passes over in silence.</summary>
    public static bool IsDataFile(string path)
    {
        if (Directory.Exists(path))
        {
            _ = Directory.EnumerateFileSystemEntries(path).Any();
            return false;
        }

        return DataFile.FormatOf(path) is "JSON" or "XML";
    }
}
