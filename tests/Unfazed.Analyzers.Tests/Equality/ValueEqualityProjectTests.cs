using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace Unfazed.Analyzers.Tests;

/// <summary>Whatever a project's settings and references, the generated code compiles, or one error says why there is none.</summary>
public class ValueEqualityProjectTests
{
    private const string Usings = "using System; using System.Collections.Generic; using System.Linq; using Unfazed;\n";

    [Theory]
    [InlineData(LanguageVersion.CSharp8)]
    [InlineData(LanguageVersion.CSharp9)]
    [InlineData(LanguageVersion.CSharp11)]
    [InlineData(LanguageVersion.CSharp12)]
    public Task It_works_in_an_older_language(LanguageVersion language) => AssertRunGivesAsync("Pair.Item2[0]: 1 → 2", Project(
        Usings + """
        namespace Shop
        {
            [ValueEquality] partial class Base<T> { public T[]? Items { get; set; } public virtual Option<T> One { get; set; } }
            [ValueEquality] sealed partial class Leaf : Base<int> { public (int, int[]) Pair; public Point? Place { get; set; } }
            [ValueEquality] partial struct Point { public ILookup<int?, string>? Names { get; set; } }
        }
        public static class Program
        {
            static Shop.Leaf Make(int n) => new Shop.Leaf { Pair = (0, new[] { n }) };
            public static string Run() => Make(1).DifferencesFrom(Make(2)).Single().ToString();
        }
        """,
        language));

    [Fact]
    public async Task A_language_that_is_too_old_gets_one_error()
    {
        GeneratorRun run = GeneratorRun.Of<ValueEqualityGenerator>(
            Project("[Unfazed.ValueEquality] partial struct S { bool M(S other) => this == other; }", LanguageVersion.CSharp7_3)
                .WithOptions(TestCompilation.Options.WithNullableContextOptions(NullableContextOptions.Disable)));

        Diagnostic error = Assert.Single(await run.AnalyzeAsync(new ValueEqualityAnalyzer()));
        Assert.Equal("[ValueEquality] cannot serve 'S': the project uses C# 7.3; set LangVersion to 8 or later", error.GetMessage());
        Assert.Empty(run.CompileDiagnostics);
    }

    [Fact]
    public Task Two_types_of_one_name_may_be_behind_aliases()
    {
        const string Source = """
            namespace Shop;
            public record Key(int Id);
            public static class Keys { public static IEqualityComparer<Key> Default => EqualityComparer<Key>.Default; }
            """;
        (GeneratorRun old, GeneratorRun current) = (Library(Source), Library(Source));

        return AssertRunGivesAsync("Id: 1 → 2", Project("extern alias Old; extern alias New; " + Usings + """
            [ValueEquality] partial record Mine(
                int Id, List<Old::Shop.Key>? Keys = null, [CompareWith(typeof(New::Shop.Keys))] New::Shop.Key? Key = null)
                : New::Shop.Key(Id);
            public static class Program { public static string Run() => new Mine(1).DifferencesFrom(new Mine(2)).Single().ToString(); }
            """).AddReferences(old.ToReference().WithAliases(["Old"]), current.ToReference().WithAliases(["New"])), old, current);
    }

    [Fact]
    public Task The_library_itself_may_be_behind_an_alias()
    {
        MetadataReference library = TestCompilation.References.Single(each => Path.GetFileName(each.Display) == "Unfazed.dll");

        return AssertRunGivesAsync("Mine { Ids = [1] }", Project("""
            extern alias U;
            [U::Unfazed.ValueEquality] partial record Mine(int[] Ids);
            public static class Program { public static string Run() => new Mine([1]).ToString(); }
            """).ReplaceReference(library, library.WithAliases(["U"])));
    }

    [Fact]
    public Task The_user_may_declare_the_embedded_attribute() => AssertRunGivesAsync("Mine { Ids = [1] }", Project(Usings + """
        namespace Microsoft.CodeAnalysis { internal sealed class EmbeddedAttribute : Attribute { } }
        [ValueEquality] partial record Mine(int[] Ids);
        public static class Program { public static string Run() => new Mine([1]).ToString(); }
        """));

    [Fact]
    public Task A_users_own_differences_from_stays_in_use() => AssertRunGivesAsync("method property derived extension", Project(
        "using Theirs; " + Usings + """
        [ValueEquality] partial class A { public string DifferencesFrom(A other) => "method"; }
        [ValueEquality] partial record B(string DifferencesFrom, int ListedType = 0, int CompareMembers = 0, int finder = 0);
        [ValueEquality] partial class C;
        class D : C { public string DifferencesFrom(C other) => "derived"; }
        namespace Theirs { static class Extensions { public static string DifferencesFrom<T>(this T x, T y) => "extension"; } }
        public static class Program
        {
            public static string Run() => string.Join(' ', new A().DifferencesFrom(new A()), new B("property").DifferencesFrom,
                new D().DifferencesFrom(new C()), new C().DifferencesFrom(new C()));
        }
        """));

    [Fact]
    public Task A_base_in_another_assembly_keeps_its_own_text_and_not_its_generated_one()
    {
        GeneratorRun library = Library("""
            [ValueEquality] public partial class Secret { public int Value = 1; public override string ToString() => "(hidden)"; }
            [ValueEquality] public partial class Open { public int Value = 1; }
            [ValueEquality] public abstract partial record Quiet
            {
                public abstract int Pin { get; }
                protected virtual bool PrintMembers(System.Text.StringBuilder builder) => false;
            }
            """);

        return AssertRunGivesAsync("(hidden) Door { Value = 1 } Card { } Value: 1 → 2", Project(Usings + """
            [ValueEquality] partial class Token : Secret;
            [ValueEquality] partial class Door : Open;
            [ValueEquality] partial record Card : Quiet { public override int Pin { get; } = 1234; }
            public static class Program
            {
                public static string Run() =>
                    $"{new Token()} {new Door()} {new Card()} {new Door().DifferencesFrom(new() { Value = 2 })[0]}";
            }
            """).AddReferences(library.ToReference()), library);
    }

    [Theory]
    [InlineData("UF1006", "unsafe int* A => null; public unsafe int* B, D;")]
    [InlineData("UF1004", "[Unordered] public int A; [IgnoreCase] public int B;")]
    [InlineData("UF1003", "public override bool Equals(object? o) => true; public override int GetHashCode() => 0;")]
    [InlineData("UF1003", "public bool Equals(S o) => true;")]
    public async Task A_refused_type_gets_one_error_however_it_is_used(string id, string members)
    {
        GeneratorRun run = GeneratorRun.Of<ValueEqualityGenerator>($$"""
            [ValueEquality] public partial struct S { {{members}} }
            public static class Program
            {
                static bool Same<T>(T x, T y) where T : IEquatable<T> => x.Equals(y);
                public static bool Run() => new S() == new S() || new S() != new S() || Same(new S(), new S())
                    || new S().DifferencesFrom(new S()).Any();
            }
            """);

        Assert.Equal(id, Assert.Single(await run.AnalyzeAsync(new ValueEqualityAnalyzer())).Id);
        Assert.Empty(run.CompileDiagnostics);
        Assert.Throws<NotSupportedException>(() => run.Load().GetType("Program")!.GetMethod("Run")!.CreateDelegate<Func<bool>>()());
    }

    private static GeneratorRun Library(string source) => GeneratorRun.Of<ValueEqualityGenerator>(source);

    private static CSharpCompilation Project(string source, LanguageVersion language = LanguageVersion.CSharp14) =>
        TestCompilation.Of().RemoveAllSyntaxTrees().AddSyntaxTrees(CSharpSyntaxTree.ParseText(source, new CSharpParseOptions(language)));

    private static async Task AssertRunGivesAsync(string expected, Compilation project, params GeneratorRun[] libraries)
    {
        GeneratorRun run = GeneratorRun.Of<ValueEqualityGenerator>(project);

        Assert.Empty(run.CompileDiagnostics);
        Assert.Empty(await run.AnalyzeAsync(new ValueEqualityAnalyzer()));
        Assert.Equal(expected, run.Load(libraries).GetType("Program")!.GetMethod("Run")!.Invoke(null, null));
    }
}
