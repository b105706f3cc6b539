using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.Diagnostics;

namespace Unfazed.Analyzers.Tests;

public class ValueEqualityAnalyzerTests
{
    private const string Marked = "[ValueEquality] partial class C ";

    [Theory]
    [InlineData("UF1001", "C", "[ValueEquality] class C;")]
    [InlineData("UF1001", "Outer", "class Outer { " + Marked + "; }")]
    [InlineData("UF1002", "C", "[ValueEquality] static partial class C;")]
    [InlineData("UF1002", "C", "[ValueEquality] ref partial struct C;")]
    [InlineData("UF1002", "C", "[ValueEquality] file partial class C;")]
    [InlineData("UF1002", "C", "class B { public sealed override int GetHashCode() => 0; } " + Marked + ": B;")]
    [InlineData("UF1003", "Equals", Marked + "{ public override bool Equals(object? o) => true; }")]
    [InlineData("UF1003", "Equals", Marked + "{ bool IEquatable<C>.Equals(C? o) => true; }")]
    [InlineData("UF1003", "Equals", "[ValueEquality] sealed partial record C { public bool Equals(C? o) => true; }")]
    [InlineData("UF1003", "GetHashCode", Marked + "{ public override int GetHashCode() => 0; }")]
    [InlineData("UF1003", "==", Marked + "{ public static bool operator ==(C a, C b) => true; }")]
    [InlineData("UF1004", "X", Marked + "{ [Unordered] string X; }")]
    [InlineData("UF1004", "X", Marked + "{ [Unordered] int[,] X; }")]
    [InlineData("UF1004", "X", Marked + "{ [IgnoreCase] List<int> X; }")]
    [InlineData("UF1004", "X", Marked + "{ [ByReference] int X; }")]
    [InlineData("UF1004", "X", Marked + "{ [ByReference, IgnoreCase] string X; }")]
    [InlineData("UF1004", "X", Marked + "{ [NotCompared, Unordered] int[] X; }")]
    [InlineData(
        "UF1004", "X", "abstract record B { public abstract int X { get; init; } } "
        + "[ValueEquality] partial record C([Redacted] int X) : B;")]
    [InlineData("UF1005", "X", Marked + "{ [CompareWith(typeof(StringComparer))] string X; }")]
    [InlineData("UF1005", "X", Marked + "{ [CompareWith(typeof(object))] string X; }")]
    [InlineData("UF1005", "X", Marked + "{ [CompareWith(typeof(StringComparer), \"Ordinal\")] int X; }")]
    [InlineData("UF1005", "X", Marked + "{ [CompareWith(null!)] int X; }")]
    [InlineData("UF1006", "X", Marked + "{ unsafe int*[] X; }")]
    [InlineData("UF1006", "X", "[ValueEquality] unsafe partial struct C { fixed int X[2]; }")]
    [InlineData("UF1006", "X", Marked + "{ System.Runtime.CompilerServices.InlineArray2<int> X; }")]
    [InlineData("UF1006", "X", Marked + "{ int X { set => field = value; } }")]
    [InlineData("UF1006", "X", Marked + "{ [Obsolete(\"\", true)] int X; }")]
    [InlineData("UF1006", "X", Marked + "{ System.Collections.Specialized.NameValueCollection X; }")]
    [InlineData("UF1006", "X", "class Tree : Dictionary<Tree, Tree>; " + Marked + "{ Tree X; }")]
    [InlineData("UF1007", "Redacted", "record R([Redacted] string X);")]
    [InlineData("UF1007", "Redacted", "record B(string X); [ValueEquality] partial record C([Redacted] string X) : B(X);")]
    [InlineData(
        "UF1007", "Redacted", "class B { public virtual int X { get; } } " + Marked + ": B { [Redacted] public override int X { get; } }")]
    [InlineData("UF1007", "Redacted", Marked + "([Redacted] string x) { string _x = x; }")]
    [InlineData("UF1007", "IgnoreCase", Marked + "{ [IgnoreCase] string X => \"\"; }")]
    [InlineData("UF1007", "NotCompared", Marked + "{ [NotCompared] static int X; }")]
    [InlineData("UF1008", "C", "class B { private int _hidden; } " + Marked + ": B;")]
    [InlineData("UF1008", "C", Marked + ": Exception;")]
    [InlineData("UF1008", "X", Marked + "{ IGrouping<int, int> X; }")]
    [InlineData("UF1008", "X", "class Paged : List<int> { public int Total { get; set; } } " + Marked + "{ Paged X; }")]
    public async Task Input_that_cannot_be_served_gets_one_diagnostic_at_its_place(string id, string place, string source)
    {
        GeneratorRun run = GeneratorRun.Of<ValueEqualityGenerator>(source);

        Diagnostic diagnostic = Assert.Single(await run.AnalyzeAsync(new ValueEqualityAnalyzer()));
        Assert.Equal(
            (id, place), (diagnostic.Id, source.Substring(diagnostic.Location.SourceSpan.Start, diagnostic.Location.SourceSpan.Length)));
        Assert.DoesNotContain("{", diagnostic.GetMessage());
        Assert.Empty(run.GeneratedCodeDiagnostics);
        Assert.Equal(diagnostic.Severity == DiagnosticSeverity.Warning && source.Contains("[ValueEquality]"), run.Texts.Count > 0);
    }

    [Theory]
    [InlineData(Marked + "{ public List<Later>? X = null; }", null)]
    [InlineData(Marked + "{ [Unordered] public List<Later>? X = null; }", "UF1002")]
    [InlineData(Marked + ": List<Later>;", "UF1002")]
    public async Task A_type_from_another_generator_is_served_or_reported(string source, string? id)
    {
        GeneratorRun run = GeneratorRun.Of<ValueEqualityGenerator>(source);
        Compilation complete = run.Output.AddSyntaxTrees(CSharpSyntaxTree.ParseText("class Later;", TestCompilation.ParseOptions));

        var diagnostics = await complete.WithAnalyzers([new ValueEqualityAnalyzer()]).GetAllDiagnosticsAsync();
        Assert.Equal(id, diagnostics.SingleOrDefault(diagnostic => diagnostic.Severity >= DiagnosticSeverity.Warning)?.Id);
        Assert.Equal(id is null, run.Texts.Count == 1);
    }

    [Fact]
    public void Each_diagnostic_has_its_section_in_the_manual()
    {
        string[] page = File.ReadAllLines(Path.Combine(Repository.Root, "docs/equality.md"));

        Assert.All(new ValueEqualityAnalyzer().SupportedDiagnostics, rule => Assert.Contains($"### {rule.Id}", page));
    }
}
