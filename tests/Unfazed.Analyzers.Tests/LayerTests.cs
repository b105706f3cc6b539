using System.Text.RegularExpressions;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Unfazed.Tests;

namespace Unfazed.Analyzers.Tests;

/// <summary>The map in CONTRIBUTING.md is true: the code in a folder names only its own types and those of the rows above.</summary>
public partial class LayerTests
{
    private static readonly string Source = Path.Combine(Repository.Root, "src", "Unfazed");

    [Fact]
    public void A_folder_of_the_library_uses_only_the_rows_above_it()
    {
        var files = Directory.GetFiles(Source, "*.cs", SearchOption.AllDirectories)
            .Select(path => (Path: Path.GetRelativePath(Source, path).Replace('\\', '/'), Text: File.ReadAllText(path)))
            .Where(file => !file.Path.StartsWith("obj/", StringComparison.Ordinal));

        var (uses, wrong) = Check(files, RowsIn(File.ReadAllText(Path.Combine(Repository.Root, "CONTRIBUTING.md"))));

        Assert.True(wrong.Count == 0, string.Join('\n', wrong));
        Assert.True(uses > 500, $"Only {uses} uses across folders were found.");
    }

    [Fact]
    public void A_use_of_a_lower_row_or_of_a_neighbour_or_from_an_unlisted_folder_is_found()
    {
        (string, string)[] files =
        [
            ("A/One.cs", "class One { object F() => new Two(); }"),
            ("B/Two.cs", "class Two { One one; int F() => Three.N; }"),
            ("C/Three.cs", "static class Three { public const int N = 3; }"),
            ("D/Four.cs", "class Four : One;"),
        ];

        var (_, wrong) = Check(files, RowsIn("## Map\n| `A` | First |\n| `B`, `C` | Second |\n"));

        Assert.Equal(
            ["A/One.cs uses Two of B", "B/Two.cs uses Three of C", "B/Two.cs uses Three.N of C", "D/Four.cs uses One of A"], wrong);
    }

    private static Dictionary<string, int> RowsIn(string page) =>
        Row().Matches(page.Split("## ").Single(part => part.StartsWith("Map", StringComparison.Ordinal)))
        .SelectMany((row, number) => row.Groups["folder"].Captures.Select(folder => (folder.Value, number))).ToDictionary();

    private static (int Uses, List<string> Wrong) Check(IEnumerable<(string Path, string Text)> files, Dictionary<string, int> rows)
    {
        SyntaxTree[] trees = [.. files.Select(file => CSharpSyntaxTree.ParseText(file.Text, TestCompilation.ParseOptions, file.Path))];
        var compilation = TestCompilation.Of().AddSyntaxTrees(trees)
            .WithReferences(TestCompilation.References.Where(reference => Path.GetFileName(reference.Display) != "Unfazed.dll"));

        string FolderOf(SyntaxTree tree) =>
            rows.Keys.Where(folder => tree.FilePath.StartsWith(folder + "/", StringComparison.Ordinal))
                .MaxBy(folder => folder.Length) ?? "";

        // A partial type belongs to the highest folder that has a part of it.
        var uses = (from tree in trees
                    let model = compilation.GetSemanticModel(tree)
                    from name in tree.GetRoot().DescendantNodes().OfType<SimpleNameSyntax>()
                    let symbol = model.GetSymbolInfo(name).Symbol?.OriginalDefinition
                    where symbol is not (null or INamespaceSymbol or ITypeParameterSymbol) && symbol.DeclaringSyntaxReferences is not []
                    let home = symbol.DeclaringSyntaxReferences.Select(part => FolderOf(part.SyntaxTree)).MinBy(rows.GetValueOrDefault)
                    where home != FolderOf(tree)
                    select (tree.FilePath, Folder: FolderOf(tree), Symbol: symbol, Home: home)).ToList();

        return (uses.Count, [.. uses.Where(use => !(rows.TryGetValue(use.Folder, out int own) && rows.TryGetValue(use.Home, out int used) && used < own))
            .Select(use => $"{use.FilePath} uses {use.Symbol} of {use.Home}").Distinct()]);
    }

    [GeneratedRegex(@"^\| (`(?<folder>[\w/]+)`(, )?)+ \|", RegexOptions.Multiline)]
    private static partial Regex Row();
}
