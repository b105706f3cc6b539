using System.Diagnostics;
using System.Text;

namespace Unfazed.Samples.Tests;

public sealed class CheckFilesTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void The_example_folder_has_two_broken_files()
    {
        var (exitCode, lines) = Run();

        Assert.Equal(0, exitCode);
        Assert.Equal(["cut-off.json", "unclosed.xml"], lines[..2].Select(line => Path.GetFileName(line.Split(':')[0])).Order());
        Assert.Equal(["JSON: 2 good, 89 bytes", "XML: 2 good, 118 bytes", "6 checked, 4 good, 2 broken"], lines[2..]);
    }

    [Fact]
    public void Files_as_people_save_them_are_good()
    {
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        Encoding[] encodings =
            [Encoding.UTF8, Encoding.Unicode, Encoding.BigEndianUnicode, Encoding.UTF32, new UnicodeEncoding(
                false, false), new UnicodeEncoding(true, false)];
        foreach (var (i, encoding) in encodings.Index())
        {
            _folder.Write($"{i}.JSON", "/* é */ [\"é\"] // end", encoding);
            _folder.Write($".hidden/{i}.Xml", "<?xml version='1.0' encoding='utf-8'?>\r\n<é />", encoding);
        }

        _folder.Write("legacy.xml", "<?xml version='1.0' encoding='shift_jis'?><名前 />", Encoding.GetEncoding("shift_jis"));
        _folder.Write("entity.xml", "<!DOCTYPE a [<!ENTITY own 'text'>]><a>&own;</a>");
        _folder.Write("folder.json/deep.json", new string('[', 500) + new string(']', 500));
        _folder.Write("notes.txt", "{");

        Assert.Equal("15 checked, 15 good, 0 broken", Run(_folder.Path).Lines[^1]);
    }

    [Fact]
    public void Each_broken_file_gets_one_line_with_its_cause()
    {
        _folder.Write("empty.json", "");
        _folder.Write("latin.json", "[\"é\"]", Encoding.Latin1);
        _folder.Write("two.xml", "<a /><b />");

        var (exitCode, lines) = Run(_folder.Path);

        Assert.Equal(0, exitCode);
        Assert.Collection(
            lines.Order(StringComparer.Ordinal),
            line => Assert.Equal("3 checked, 0 good, 3 broken", line),
            line => Assert.Equal("empty.json: The file is empty.", line),
            line => Assert.StartsWith("latin.json: The file is not UTF-8", line),
            line => Assert.StartsWith("two.xml: There are multiple root elements", line));
    }

    [Fact]
    public void External_entities_and_link_cycles_are_not_followed()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Creating a link needs a privilege.");
        var wouldBreakIt = new Uri(_folder.Write("outside.txt", "<unclosed>"));
        _folder.Write("sub/external.xml", $"<!DOCTYPE a SYSTEM '{wouldBreakIt}' [<!ENTITY e SYSTEM '{wouldBreakIt}'>]><a>&e;</a>");
        Directory.CreateSymbolicLink(Path.Combine(_folder.Path, "sub", "up"), _folder.Path);
        File.CreateSymbolicLink(Path.Combine(_folder.Path, "self.json"), "self.json");

        var lines = Run(_folder.Path).Lines;

        Assert.StartsWith("self.json: ", lines[0]);
        Assert.Equal("2 checked, 1 good, 1 broken", lines[^1]);
    }

    [Fact]
    public void A_missing_folder_is_one_line_and_exit_code_2()
    {
        string missing = Path.Combine(_folder.Path, "missing");

        var (exitCode, lines) = Run(missing);

        Assert.Equal((2, $"No such folder: {missing}"), (exitCode, Assert.Single(lines)));
    }

    private static (int ExitCode, string[] Lines) Run(params string[] arguments)
    {
        string program = Path.Combine(AppContext.BaseDirectory, "CheckFiles.dll");
        using var process = Process.Start(
            new ProcessStartInfo("dotnet", [program, .. arguments]) { RedirectStandardOutput = true, RedirectStandardError = true });
        string output = process.StandardOutput.ReadToEnd() + process.StandardError.ReadToEnd();
        process.WaitForExit();
        return (process.ExitCode, output.Split(Environment.NewLine, StringSplitOptions.RemoveEmptyEntries));
    }
}
