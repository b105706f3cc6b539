using Microsoft.CodeAnalysis.CSharp;
using Unfazed.Analyzers.Guarding;

namespace Unfazed.Analyzers.Tests.Guarding;

public class GuardedAssemblyTests
{
    private const string Friend = """[assembly: System.Runtime.CompilerServices.InternalsVisibleTo("App")]""";
    private const string GuardsProgress = "[assembly: Unfazed.Guarded(typeof(System.IProgress<>))]";

    [Theory]
    [InlineData("public", "")]
    [InlineData("public", "[assembly: Guarded(typeof(Shop.Count<>))]")]
    [InlineData("internal", "[assembly: Guarded(typeof(Shop.Count<>))]")]
    public async Task The_guard_of_a_referenced_assembly_is_found_with_one_using(string access, string attribute)
    {
        var library = Build("Library", $"{Friend} namespace Shop; [Unfazed.Guarded] {access} delegate int Count<T>();");

        var app = Build(
            "App",
            $$"""
            using Unfazed;
            {{attribute}}
            public static class Program
            {
                public static int Run() => OnError.Continue.Guard(new Shop.Count<int>(() => throw new System.IO.IOException()), () => 7)();
            }
            """,
            library);

        Assert.Empty(app.Texts);
        Assert.Empty(await app.AnalyzeAsync(new GuardedAnalyzer()));
        Assert.Equal(7, app.Load(library).GetType("Program")!.GetMethod("Run")!.Invoke(null, null));
    }

    [Fact]
    public void Guards_of_one_foreign_type_never_meet_even_between_friends()
    {
        var first = Build("First", Friend + GuardsProgress);
        var second = Build("Second", Friend + GuardsProgress);

        var app = Build(
            "App",
            $"using Unfazed; {GuardsProgress} class C {{ object M(System.IProgress<int> inner) => OnError.Continue.Guard(inner); }}",
            first,
            second);

        Assert.Single(app.Texts);
        Assert.Empty(app.CompileDiagnostics);
    }

    [Fact]
    public void A_type_whose_assembly_ran_no_generator_can_be_guarded_by_its_user()
    {
        using var image = new MemoryStream();
        Assert.True(TestCompilation.Of("[Guarded] public interface I { string? A { get; } }").Emit(image).Success);

        var app = GeneratorRun.Of<GuardedGenerator>(TestCompilation
            .Of("[assembly: Guarded(typeof(I))] class C { I M(I inner) => OnError.Continue.Guard(inner); }")
            .AddReferences(Microsoft.CodeAnalysis.MetadataReference.CreateFromImage(image.ToArray())));

        Assert.Empty(app.CompileDiagnostics);
    }

    // With no global usings.
    private static GeneratorRun Build(string name, string source, params GeneratorRun[] references) => GeneratorRun.Of<GuardedGenerator>(
        CSharpCompilation.Create(
            name,
            [CSharpSyntaxTree.ParseText(source, TestCompilation.ParseOptions)],
            [.. TestCompilation.References, .. references.Select(run => run.ToReference())],
            TestCompilation.Options));
}
