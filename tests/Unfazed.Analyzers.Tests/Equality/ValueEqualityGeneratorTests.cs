using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace Unfazed.Analyzers.Tests;

public class ValueEqualityGeneratorTests
{
    private const string Samples = """
        namespace Shop;

        [ValueEquality]
        public partial class Product
        {
            public int Id { get; init; }
            public double Weight { get; init; }
            public List<int>? Sizes { get; init; }
            public Dictionary<string, string?[]> Labels { get; init; } = [];
            [Redacted, IgnoreCase] public string? Code { get; init; }
        }

        [ValueEquality]
        public sealed partial class Bundle(Product[] parts) : Product
        {
            public int Count => parts.Length;
            public string Card { get => field[^4..]; init; } = "";
        }

        [ValueEquality]
        public readonly partial record struct Range<T>(T From, (int, T[])? Steps);
        """;

    public static TheoryData<string> AwkwardSources =>
    [
        "[ValueEquality] public partial class Empty; [ValueEquality] partial struct S; [ValueEquality] partial record R; "
            + "[ValueEquality] partial record struct RS;",
        "namespace @event.@class { [ValueEquality] partial class @record<@int>(@int @this) { public string? @namespace = null; "
            + "public @int M() => @this; } }",
        "[ValueEquality] partial class A; [ValueEquality] partial class A<T>; [ValueEquality] partial class Aa; "
            + "[ValueEquality] partial class AA;",
        "partial interface I<T> { partial record struct R { static partial class C<U> { "
            + "[ValueEquality] private partial class D<V> where V : struct { public (T, U?[], V?) X { get; set; } } } } }",
        "[ValueEquality] partial class C { public int other = 0, hash = 0, builder = 0, obj = 0, System = 0, Unfazed = 0; "
            + "public new int[]? GetType = null; }",
        "[ValueEquality] abstract partial class Shape { public int[]? A = null; [ValueEquality] sealed partial class Round : Shape { "
            + "public int[]? B = null; } }",
        "[ValueEquality] partial class C { public dynamic? A = null; public List<dynamic>? B = null; public Action? D = null; "
            + "public event Action E { add { } remove { } } }",
        "[ValueEquality] partial struct S { public int Lazy { get => field++; set; } public int[]? Items { get; set; } }",
        "interface I { int[] X { get; } } [ValueEquality] partial class C : I { int[] I.X { get; } = []; public int[] X { get; } = []; }",
        "class B { public int[]? X { get; set; } } [ValueEquality] partial class C : B { public new string[]? X { get; set; } }",
        "abstract class B { public abstract override bool Equals(object? o); public abstract override int GetHashCode(); } "
            + "[ValueEquality] partial class C : B;",
        "[ValueEquality] abstract partial record B { [Redacted] public abstract string X { get; } } "
            + "[ValueEquality] partial record C : B { public override string X { get; } = \"\"; }",
        "record B { public sealed override string ToString() => \"\"; } [ValueEquality] partial record C(int[] X) : B;",
        "[ValueEquality] partial record R(int[] X) { protected virtual bool PrintMembers(System.Text.StringBuilder text) => false; }",
        "[ValueEquality] partial class B<T> { public T? X = default; } [ValueEquality] partial class C : B<string?>;",
        "[ValueEquality] partial class C { [Obsolete] public int A = 0; [Obsolete(\"\")] public int B = 0; "
            + "[Obsolete(DiagnosticId = \"X1\")] public int D = 0; }",
        "[ValueEquality] partial class C<T> where T : class, IList<int> { [ByReference] public T? A = null; "
            + "public Dictionary<T, T?>? B = null; public nint P = 0; }",
        "[ValueEquality] partial class C { public partial int[]? X { get; set; } } partial class C { "
            + "public partial int[]? X { get => field; set => field = value; } }",
        "[ValueEquality] partial class C { public bool Equals(string text) => false; "
            + "public static bool operator ==(C a, int b) => false; public static bool operator !=(C a, int b) => true; }",
        "[ValueEquality] partial class C { public System.Collections.Hashtable? A = null; public KeyValuePair<int, int[]> B = default; "
            + "[Unordered] public Memory<int>? D = null; }",
        "[ValueEquality] partial class C { [ByReference] public dynamic? A = null; [NotCompared] public unsafe int* B = null; "
            + "public volatile int D = 0; }",
        "[ValueEquality] partial class C { public virtual dynamic? A { get; set; } protected virtual (int X, string? Y) B { get; set; } }",
        "interface I { int X { get; } } [ValueEquality] partial struct S : I { int I.X => field + 1; public int X => field + 2; }",
        "record B(int @int, dynamic D, [property: Obsolete] int O, int Hidden); "
            + "[ValueEquality] partial record C() : B(0, 0, 0, 0) { public new string? Hidden { get; } }",
        "[ValueEquality] partial record R<T>(Option<T[]>? A, Result<List<T?>> B, IGrouping<T?, T>? C, System.Text.Json.JsonElement? D);",
        "#nullable disable\n[ValueEquality] partial record R(string A, List<string> B, Uri C, (string, object) D);",
    ];

    [Fact]
    public void The_output_is_as_recorded()
    {
        GeneratorRun run = Run(Samples);

        Assert.Empty(run.CompileDiagnostics);
        foreach ((string name, string text) in new[] { "Product", "Bundle", "Range" }.Zip(run.Texts))
        {
            Repository.AssertFileHolds($"tests/Unfazed.Analyzers.Tests/Equality/Snapshots/{name}.cs", text);
        }

        Assert.Equal(3, run.Texts.Count);
    }

    [Fact]
    public void An_unrelated_edit_reruns_no_step() => Run(Samples).AssertUnrelatedEditRerunsNothing("Models");

    [Theory]
    [MemberData(nameof(AwkwardSources))]
    public async Task Awkward_types_compile_without_a_warning(string source)
    {
        GeneratorRun run = Run(source);

        Assert.Equal(source.Split("[ValueEquality]").Length - 1, run.Texts.Count);
        Assert.Empty(run.CompileDiagnostics);
        Assert.Empty(await run.AnalyzeAsync(new ValueEqualityAnalyzer()));
    }

    [Fact]
    public void Generated_members_are_documented()
    {
        CSharpParseOptions options = TestCompilation.ParseOptions.WithDocumentationMode(DocumentationMode.Diagnose);
        CSharpCompilation input = TestCompilation.Of().RemoveAllSyntaxTrees()
            .AddSyntaxTrees(CSharpSyntaxTree.ParseText("/// <summary/>\n[Unfazed.ValueEquality] public partial class C;", options));
        GeneratorRun run = GeneratorRun.Of<ValueEqualityGenerator>(input);

        Assert.Single(run.Texts);
        Assert.Empty(run.CompileDiagnostics);
    }

    [Fact]
    public void Only_members_that_can_lead_back_bring_a_guard()
    {
        GeneratorRun run =
            Run("[ValueEquality] partial record A(int X, string Y, Guid? Z, List<int> W); [ValueEquality] partial record B(object[] X);");

        Assert.Equal([false, true], run.Texts.Select(text => text.Contains("GuardAgainstCycle")));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task Types_derive_across_assemblies_and_split_over_files(bool isCompiled)
    {
        GeneratorRun library = Run("""
            [ValueEquality] public partial class Base(int[] ids) { private readonly int[] _ids = ids; }
            public class Middle(int id) : Base([id]) { public int Level { get; set; } }
            [ValueEquality] public partial record Parent([Redacted] string Key);
            """);
        GeneratorRun user = GeneratorRun.Of<ValueEqualityGenerator>(TestCompilation.Of(
            "[ValueEquality] public partial class Leaf(int id) : Middle(id) { public int A = 1; }",
            "partial class Leaf { public int[] B = [2]; } [ValueEquality] public partial record Child(int[] Ids) : Parent(\"secret\");")
            .AddReferences(isCompiled ? library.ToReference() : library.Output.ToMetadataReference()));
        var assembly = user.Load(library);
        object Make(string type, object argument) => Activator.CreateInstance(assembly.GetType(type)!, argument)!;

        Assert.Empty(user.CompileDiagnostics);
        Assert.Empty(await user.AnalyzeAsync(new ValueEqualityAnalyzer()));
        Assert.True(Make("Leaf", 1).Equals(Make("Leaf", 1)) && !Make("Leaf", 1).Equals(Make("Leaf", 2)));
        Assert.Equal("Leaf { _ids = [1], Level = 0, A = 1, B = [2] }", Make("Leaf", 1).ToString());
        Assert.Equal("Child { Key = ***, Ids = [3] }", Make("Child", new[] { 3 }).ToString());
    }

    [Theory]
    [InlineData(
        "[ValueEquality] partial class C { public Missing? A; public List<Missing> B; public void D; public int E; public int E; }")]
    [InlineData("[ValueEquality] partial class C; [ValueEquality] partial class C;")]
    [InlineData("[ValueEquality] partial class C; [ValueEquality] partial struct C;")]
    [InlineData("[ValueEquality] partial class A : B; [ValueEquality] partial class B : A;")]
    [InlineData("[ValueEquality] class B; [ValueEquality] partial class C : B;")]
    [InlineData("[ValueEquality] partial interface I; [ValueEquality] partial record R : Exception;")]
    public void Wrong_source_adds_no_error_of_the_generators(string source) => Assert.Empty(Run(source).GeneratedCodeDiagnostics);

    [Fact]
    public void Half_typed_source_adds_no_error_of_the_generators()
    {
        const string Source = """
            namespace N.M; [ValueEquality] partial class B<T>(T t) { T G => t; }
            [ValueEquality] partial class C : B<int>
            { [CompareWith(typeof(StringComparer), "Ordinal")] public List<string>? X { get; set; } (int, int[]) y; }
            """;
        SyntaxToken[] tokens = [.. SyntaxFactory.ParseTokens(Source)];
        IEnumerable<string> edits =
            tokens.SelectMany(token => new[] { Source[..token.SpanStart], Source.Remove(token.SpanStart, token.Span.Length) });

        Assert.All(edits, source => Assert.Empty(Run(source).GeneratedCodeDiagnostics));
    }

    private static GeneratorRun Run(string source) => GeneratorRun.Of<ValueEqualityGenerator>(source);
}
