using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Unfazed.Analyzers.Guarding;

namespace Unfazed.Analyzers.Tests.Guarding;

/// <summary>Whatever a project's settings, its guard compiles, or one error says why there is none.</summary>
public class GuardedProjectTests
{
    private const string HasFriend = """[assembly: System.Runtime.CompilerServices.InternalsVisibleTo("Friend")]""";
    private const string GuardsObserver = "[assembly: Guarded(typeof(System.IObserver<>))]";
    private const string Embedded = "namespace Microsoft.CodeAnalysis { internal sealed class EmbeddedAttribute : System.Attribute { } }";

    [Theory]
    [InlineData(LanguageVersion.CSharp9)]
    [InlineData(LanguageVersion.CSharp10)]
    [InlineData(LanguageVersion.CSharp11)]
    [InlineData(LanguageVersion.CSharp12)]
    [InlineData(LanguageVersion.CSharp13)]
    public async Task A_guard_works_in_an_older_language(LanguageVersion language)
    {
        await AssertRunGivesAsync(7, Project(
            """
            using System.Collections.Generic;
            using System.Threading.Tasks;
            [assembly: Guarded(typeof(IComparer<>))]
            [Guarded] public interface I { T? A<T>(out int a); Task<int> B(int b); ValueTask C(); IAsyncEnumerable<int> D(); }
            public static class Program
            {
                public static int Run() => OnError.Continue
                    .Guard((IComparer<int>)Comparer<int>.Create((_, _) => throw new System.Exception()), f => f.Compare((x, y) => x + y))
                    .Compare(3, 4);
            }
            """,
            language));
    }

    [Theory]
    [InlineData(LanguageVersion.CSharp7_3, "void M();", "UF2009", "'I' cannot be guarded in C# 7.3; set LangVersion to 9 or later")]
    [InlineData(LanguageVersion.CSharp8, "void M();", "UF2009", "'I' cannot be guarded in C# 8.0; set LangVersion to 9 or later")]
    [InlineData(LanguageVersion.CSharp10, "void M(scoped System.Span<int> a);", "UF2003", "needs LangVersion 11.0 or later")]
    [InlineData(LanguageVersion.CSharp11, "void M(ref readonly int a);", "UF2003", "needs LangVersion 12.0 or later")]
    [InlineData(LanguageVersion.CSharp12, "void M<T>(T a) where T : allows ref struct;", "UF2003", "needs LangVersion 13.0 or later")]
    public async Task A_language_that_is_too_old_gets_one_error(LanguageVersion language, string member, string id, string message)
    {
        var run = GeneratorRun.Of<GuardedGenerator>(Project("[assembly: Guarded(typeof(I))]", language)
            .WithOptions(TestCompilation.Options.WithNullableContextOptions(NullableContextOptions.Disable))
            .AddReferences(Library($"public interface I {{ {member} }}").ToReference()));

        var error = Assert.Single(await run.AnalyzeAsync(new GuardedAnalyzer()));
        Assert.Equal(id, error.Id);
        Assert.EndsWith(message, error.GetMessage());
        Assert.Empty(run.CompileDiagnostics);
    }

    [Fact]
    public async Task Two_types_of_one_name_behind_aliases_get_a_guard_each()
    {
        const string Source = "namespace Shop { public class Key; public delegate int Count(System.Collections.Generic.List<Key>? keys); }";
        var (old, current) = (Library(Source), Library(Source));

        await AssertRunGivesAsync(7, Project(
            """
            [assembly: Guarded(typeof(Old::Shop.Count)), Guarded(typeof(New::Shop.Count))]
            [Guarded] interface IMine { Old::Shop.Key Convert(New::Shop.Key[] keys); }
            public static class Program
            {
                public static int Run() =>
                    OnError.Continue.Guard(new Old::Shop.Count(_ => throw new System.Exception()), _ => 3)(null)
                    + OnError.Continue.Guard(new New::Shop.Count(_ => 4))(null);
            }
            """,
            header: "extern alias Old; extern alias New; using Unfazed;")
            .AddReferences(old.ToReference().WithAliases(["Old"]), current.ToReference().WithAliases(["New"])), old, current);
    }

    [Fact]
    public async Task The_library_itself_may_be_behind_an_alias()
    {
        var library = TestCompilation.References.Single(each => Path.GetFileName(each.Display) == "Unfazed.dll");

        await AssertRunGivesAsync(7, Project(
            """
            [Guarded] delegate Option<int> Count();
            public static class Program
            {
                public static int Run() => OnError.Continue.Guard(new Count(() => throw new System.Exception()))() == default ? 7 : 0;
            }
            """,
            header: "extern alias U; using U::Unfazed; using Unfazed;").ReplaceReference(library, library.WithAliases(["U"])));
    }

    [Theory]
    [InlineData("")]
    [InlineData(HasFriend)]
    public void A_project_may_declare_the_embedded_attribute_itself(string friend)
    {
        var run = GeneratorRun.Of<GuardedGenerator>(Project(friend + GuardsObserver + Embedded));

        Assert.Equal(friend != "", Assert.Single(run.Texts).Contains("[global::Microsoft.CodeAnalysis.Embedded]"));
        Assert.Empty(run.CompileDiagnostics);
    }

    [Fact]
    public void Another_generator_may_declare_the_embedded_attribute_in_a_project_without_friends()
    {
        var run = GeneratorRun.Of<GuardedGenerator>(Project(GuardsObserver));

        var complete = run.Output.AddSyntaxTrees(CSharpSyntaxTree.ParseText(Embedded, TestCompilation.ParseOptions));

        Assert.DoesNotContain(complete.GetDiagnostics(), each => each.Severity >= DiagnosticSeverity.Warning);
    }

    /// <summary>One file with no global usings, which old languages lack.</summary>
    internal static CSharpCompilation Project(
        string source, LanguageVersion language = LanguageVersion.CSharp14, string header = "using Unfazed;") => TestCompilation.Of()
        .RemoveAllSyntaxTrees()
        .AddSyntaxTrees(CSharpSyntaxTree.ParseText(header + source, new CSharpParseOptions(language)));

    private static GeneratorRun Library(string source) => GeneratorRun.Of<GuardedGenerator>(source);

    private static async Task AssertRunGivesAsync(int expected, Compilation project, params GeneratorRun[] references)
    {
        var run = GeneratorRun.Of<GuardedGenerator>(project);

        Assert.Empty(run.CompileDiagnostics);
        Assert.Empty(await run.AnalyzeAsync(new GuardedAnalyzer()));
        Assert.Equal(expected, run.Load(references).GetType("Program")!.GetMethod("Run")!.Invoke(null, null));
    }
}
