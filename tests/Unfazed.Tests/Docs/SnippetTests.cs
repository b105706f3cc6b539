using System.Text.RegularExpressions;

namespace Unfazed.Tests;

/// <summary>Every C# block in the manual is a copy of marked lines in a test or a sample.</summary>
public partial class SnippetTests
{
    private static readonly Lazy<Dictionary<string, string>> Snippets = new(() => new[] { "tests", "samples" }
        .Select(folder => Path.Combine(Repository.Root, folder))
        .Where(Directory.Exists)
        .SelectMany(folder => Directory.EnumerateFiles(folder, "*.cs", SearchOption.AllDirectories))
        .SelectMany(file => MarkedLines().Matches(File.ReadAllText(file)))
        .ToDictionary(
            match => match.Groups["name"].Value,
            match => Regex.Replace(match.Groups["code"].Value, "^" + match.Groups["indent"].Value, "", RegexOptions.Multiline)));

    public static TheoryData<string> Pages =>
    [
        .. Directory.GetFiles(Repository.Root, "*.md")
            .Concat(Directory.GetFiles(Path.Combine(Repository.Root, "docs"), "*.md", SearchOption.AllDirectories))
            .Select(path => Path.GetRelativePath(Repository.Root, path)),
    ];

    [Theory]
    [MemberData(nameof(Pages))]
    public void A_page_shows_the_code_that_is_tested(string page)
    {
        string text = File.ReadAllText(Path.Combine(Repository.Root, page));

        string current = CodeBlock().Replace(text, block =>
        {
            string name = block.Groups["name"].Value;
            Assert.True(Snippets.Value.TryGetValue(name, out string code), $"{page}: no snippet named '{name}' for\n{block.Value}");
            return $"<!-- snippet: {name} -->\n```csharp\n{code}```";
        });

        Repository.AssertFileHolds(page, current);
    }

    [GeneratedRegex(@"^(?<indent> *)// begin-snippet: (?<name>\S+)\n(?<code>.*?)^ *// end-snippet", RegexOptions.Multiline | RegexOptions.Singleline)]
    private static partial Regex MarkedLines();

    [GeneratedRegex(@"(<!-- snippet: (?<name>\S+) -->(\n```csharp\n.*?^```)?)|(^```(csharp|cs|c#)\n.*?^```)", RegexOptions.Multiline | RegexOptions.Singleline)]
    private static partial Regex CodeBlock();
}
