namespace Unfazed.Tests;

internal sealed class TempFolder : IDisposable
{
    public string Path { get; } = Directory.CreateTempSubdirectory("unfazed").FullName;

    public string Write(string name, string text, System.Text.Encoding? encoding = null)
    {
        string path = System.IO.Path.Combine(Path, name);
        Directory.CreateDirectory(System.IO.Path.GetDirectoryName(path)!);
        File.WriteAllText(path, text, encoding ?? new System.Text.UTF8Encoding());
        return path;
    }

    public void Dispose() => Directory.Delete(Path, recursive: true);
}
