using System.Text.RegularExpressions;

namespace Unfazed.Tests;

/// <summary>Every link within the manual leads to a file that exists, and to a heading that it has.</summary>
public partial class LinkTests
{
    public static TheoryData<string> Pages =>
    [
        .. Directory.GetFiles(Repository.Root, "*.md")
            .Concat(Directory.GetFiles(Path.Combine(Repository.Root, "docs"), "*.md", SearchOption.AllDirectories))
            .Select(path => Path.GetRelativePath(Repository.Root, path)),
    ];

    [Theory]
    [MemberData(nameof(Pages))]
    public void A_pages_links_resolve(string page) => Assert.Empty(BrokenLinks(Path.Combine(Repository.Root, page)));

    [Fact]
    public void A_missing_file_or_heading_is_found_and_code_is_passed_over()
    {
        using var folder = new TempFolder();
        folder.Write("other.md", "# `Use` and [Guarded], in short\n## Twice\n## Twice\n```sh\n# comment\n```\n");
        string page = folder.Write("page.md", """
            # Top
            [a](other.md#use-and-guarded-in-short) [b](other.md#twice-1) [c](#top) [d](https://example.com/#x) `calls[0](code)`
            [e](gone.md) [`f`](other.md#comment) [g](#twice) ![h](gone.svg "Title")

            [i]: other.md#twice-2
            """);

        Assert.Equal(["gone.md", "other.md#comment", "#twice", "gone.svg", "other.md#twice-2"], BrokenLinks(page));
    }

    private static string[] BrokenLinks(string page) =>
    [
        .. Link().Matches(InlineCode().Replace(WithoutCodeBlocks(page), ""))
            .Select(link => link.Groups["target"].Value)
            .Where(target => !target.Contains("://", StringComparison.Ordinal) && !Resolves(page, target)),
    ];

    private static bool Resolves(string page, string target)
    {
        string[] parts = target.Split('#', 2);
        string path = parts[0] == "" ? page : Path.Combine(Path.GetDirectoryName(page), parts[0]);
        return parts is [_, var anchor] ? File.Exists(path) && Anchors(path).Contains(anchor) : Path.Exists(path);
    }

    // As GitHub makes them: lower case, no punctuation, hyphens for spaces, and a number on each repeat.
    private static IEnumerable<string> Anchors(string page) => Heading().Matches(WithoutCodeBlocks(page))
        .Select(heading => Punctuation().Replace(heading.Groups["text"].Value.ToLowerInvariant(), "").Replace(' ', '-'))
        .GroupBy(anchor => anchor)
        .SelectMany(same => same.Select((anchor, index) => index == 0 ? anchor : $"{anchor}-{index}"));

    private static string WithoutCodeBlocks(string page) => CodeBlock().Replace(File.ReadAllText(page), "");

    [GeneratedRegex(@"^ *```.*?^ *```", RegexOptions.Multiline | RegexOptions.Singleline)]
    private static partial Regex CodeBlock();

    [GeneratedRegex(@"`[^`\n]*`")]
    private static partial Regex InlineCode();

    [GeneratedRegex(@"\]\((?<target>[^)\s]+)[^)]*\)|^\[[^\]]+\]: +(?<target>\S+)", RegexOptions.Multiline)]
    private static partial Regex Link();

    [GeneratedRegex(@"^#+ +(?<text>.+)$", RegexOptions.Multiline)]
    private static partial Regex Heading();

    [GeneratedRegex(@"[^\w\- ]")]
    private static partial Regex Punctuation();
}
