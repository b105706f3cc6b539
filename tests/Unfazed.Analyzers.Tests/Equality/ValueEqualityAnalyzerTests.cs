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
    [InlineData("UF1004", "X", Marked + "{ [Compared, NotCompared] int X; }")]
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
    [InlineData("UF1007", "NotCompared", Marked + "{ [property: NotCompared] int _x; }")]
    [InlineData("UF1007", "Hide", "using Hide = Unfazed.RedactedAttribute; " + Marked + "{ [property: Hide] int _x; }")]
    [InlineData("UF1007", "C", "[ValueEquality(Operators = false)] partial record C;")]
    [InlineData("UF1007", "C", "[ValueEquality] partial class B; [ValueEquality(Operators = false)] partial class C : B;")]
    [InlineData("UF1008", "C", "class B { private int _hidden; } " + Marked + ": B;")]
    [InlineData("UF1008", "C", Marked + ": Exception;")]
    [InlineData("UF1008", "X", "interface IPage : IEnumerable<int> { int Number { get; } } " + Marked + "{ IPage X; }")]
    [InlineData("UF1008", "C", "[ValueEquality(OptIn = true)] partial class C { int X; }")]
    [InlineData("UF1008", "X", Marked + "{ [Unordered] partial string X { get; set; } partial string X { get => field; set; } }")]
    [InlineData(
        "UF1008", "X", "record B { public virtual int[]? X { get; } } "
        + "[ValueEquality] partial record C : B { [IgnoreCase] public override int[]? X { get; } }")]
    [InlineData("UF1008", "X", "class Paged : List<int> { public int Total { get; set; } } " + Marked + "{ Paged X; }")]
    [InlineData("UF1009", "C", "class B<T> { public int X { get => field % 2; set; } } " + Marked + ": B<int>;")]
    [InlineData("UF1009", "X", "[ValueEquality] partial record C { public event Action? X; }")]
    [InlineData("UF1010", "X", "class Line; " + Marked + "{ List<Line> X; }")]
    [InlineData("UF1010", "X", "class Line; " + Marked + "{ [Unordered] List<(int, Option<Line>)> X; }")]
    [InlineData("UF1010", "X", Marked + "{ Lazy<int> X { get; init; } = new(); }")]
    [InlineData("UF1010", "X", Marked + "{ readonly Lock X = new(); C(Lock shared) => X = shared; }")]
    [InlineData("UF1010", "X", "class B; class D : B; " + Marked + "{ readonly B X = new D(); }")]
    [InlineData("UF1010", "X", "class Tree : List<Tree>; " + Marked + "{ Option<Tree> X; }")]
    [InlineData("UF1011", "X", Marked + "{ readonly Lock X = new(); }")]
    [InlineData("UF1011", "X", Marked + "{ readonly object X = new object(); }")]
    [InlineData("UF1011", "X", Marked + "{ Lazy<int> X { get; } = new System.Lazy<int>(() => 1); }")]
    public async Task Input_that_cannot_be_served_gets_one_diagnostic_at_its_place(string id, string place, string source)
    {
        GeneratorRun run = GeneratorRun.Of<ValueEqualityGenerator>(source);

        Diagnostic diagnostic = Assert.Single(await run.AnalyzeAsync(new ValueEqualityAnalyzer()));
        Assert.Equal(
            (id, place), (diagnostic.Id, source.Substring(diagnostic.Location.SourceSpan.Start, diagnostic.Location.SourceSpan.Length)));
        Assert.DoesNotContain("{", diagnostic.GetMessage());
        Assert.Empty(run.GeneratedCodeDiagnostics);
        Assert.Equal(diagnostic.Severity != DiagnosticSeverity.Error && source.Contains("[ValueEquality"), HasEquality(run));
    }

    [Theory]
    [InlineData(Marked + "{ [NotCompared] readonly Lock A = new(); [ByReference] Lazy<int>? B; static readonly Lock D = new(); }")]
    [InlineData(Marked + "{ object? A; Stream? B; IDisposable? D; Action? E; Uri? F; Type? G; C? H; readonly object I = 1; }")]
    [InlineData("record R; class E { public override bool Equals(object? o) => true; } " + Marked + "{ R? A; readonly E B = new(); }")]
    [InlineData("class Line; " + Marked + "{ [CompareWith(typeof(ReferenceEqualityComparer))] List<Line>? X; }")]
    [InlineData(Marked + "{ readonly List<int> A = new(); System.Text.Json.Nodes.JsonObject? B; ILookup<int, int>? D; }")]
    [InlineData(Marked + "{ [IgnoreCase] System.Text.Json.Nodes.JsonObject? A; [Unordered] System.Text.Json.Nodes.JsonArray? B; }")]
    [InlineData(Marked + "{ [property: Redacted] int _a; [property: Obsolete] int _b; public event Action? X; }")]
    [InlineData("[ValueEquality] partial record C { [NotCompared] public event Action? X; public static event Action? Y; }")]
    [InlineData(
        "class B { int _b; } [ValueEquality(OptIn = true)] partial class C : B { [Compared] int A => 1; readonly Lock X = new(); }")]
    [InlineData("[ValueEquality(IgnoreInherited = true)] partial class C : Exception;")]
    [InlineData(
        "[ValueEquality(Operators = false)] partial class C { public static bool operator ==(C a, C b) => true; "
        + "public static bool operator !=(C a, C b) => false; }")]
    [InlineData(
        "record B { public virtual string? X { get; } } "
        + "[ValueEquality] partial record C : B { [IgnoreCase] public override string? X { get; } }")]
    public async Task Input_that_is_right_gets_no_diagnostic(string source)
    {
        GeneratorRun run = GeneratorRun.Of<ValueEqualityGenerator>(source);

        Assert.Empty(await run.AnalyzeAsync(new ValueEqualityAnalyzer()));
        Assert.Empty(run.GeneratedCodeDiagnostics);
        Assert.True(HasEquality(run));
    }

    [Theory]
    [InlineData("public partial int X { get; set; }", "public partial int X { get => field; set; }", null)]
    [InlineData("[Redacted] public partial int X { get; set; }", "public partial int X { get => 0; set { } }", null)]
    [InlineData("public partial int X { get; }", "public partial int X => 0;", null)]
    [InlineData("public partial int X { get; set; }", "public partial int X { get => field % 2; set; }", "UF1009")]
    [InlineData("public partial int X { get; }", "public partial int X => field;", "UF1009")]
    [InlineData("", "public int X;", "UF1009")]
    public async Task State_from_another_generator_is_compared_or_reported(string declared, string generated, string? id)
    {
        GeneratorRun run = GeneratorRun.Of<ValueEqualityGenerator>($"{Marked}{{ {declared} }}");
        Compilation complete = run.Output.AddSyntaxTrees(
            CSharpSyntaxTree.ParseText($"partial class C {{ {generated} }}", TestCompilation.ParseOptions, "Other.g.cs"));

        Assert.Equal(id, (await complete.WithAnalyzers([new ValueEqualityAnalyzer()]).GetAnalyzerDiagnosticsAsync()).SingleOrDefault()?.Id);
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
        Assert.Equal(id is null, HasEquality(run));
    }

    [Theory]
    [InlineData("Meta.For<Page>().With(page => page)", true)]
    [InlineData("Meta.For<Page[]>().With(pages => pages)", true)]
    [InlineData("new Box<Page>(new())", true)]
    [InlineData("new Boxes<Page>([])", true)]
    [InlineData("Meta.For<Page>().With(page => (List<int>)page)", false)]
    [InlineData("Meta.For<Page>().With(page => page, EqualityComparer<Page>.Default)", false)]
    [InlineData("new Box<Summed>(new())", false)]
    [InlineData("new Apart<Page>(new(), default)", false)]
    public async Task State_beside_items_is_reported_where_its_type_is_left_to_run_time(string use, bool isReported)
    {
        GeneratorRun run = GeneratorRun.Of<ValueEqualityGenerator>($$"""
            class Page : List<int> { public int Number { get; init; } }
            class Summed : List<int> { public int Total => this.Sum(); }
            [ValueEquality] partial record Box<T>(T Value);
            [ValueEquality] partial record Boxes<T>([Unordered] List<T> Values);
            [ValueEquality] partial record Apart<T>([NotCompared] T Value, Option<T> Other);
            static class Program { public static object Run() => {{use}}; }
            """);

        Assert.Empty(run.CompileDiagnostics);
        Assert.Equal(isReported ? "UF1008" : null, (await run.AnalyzeAsync(new ValueEqualityAnalyzer())).SingleOrDefault()?.Id);
    }

    [Fact]
    public void Each_diagnostic_has_its_section_in_the_manual()
    {
        string[] page = File.ReadAllLines(Path.Combine(Repository.Root, "docs/equality-rules.md"));

        Assert.All(new ValueEqualityAnalyzer().SupportedDiagnostics, rule => Assert.Contains($"### {rule.Id}", page));
    }

    // A refused type gets nothing, or stand-ins that throw.
    private static bool HasEquality(GeneratorRun run) => run.Texts.Any(text => !text.Contains(nameof(NotSupportedException)));
}
