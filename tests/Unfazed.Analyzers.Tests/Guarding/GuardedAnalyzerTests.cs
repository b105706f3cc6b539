using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Unfazed.Analyzers.Guarding;

namespace Unfazed.Analyzers.Tests.Guarding;

public class GuardedAnalyzerTests
{
    [Theory]
    [InlineData("UF2001", "Guarded", "[assembly: Guarded]")]
    [InlineData("UF2001", "Guarded(null!)", "[assembly: Guarded(null!)]")]
    [InlineData("UF2001", "Guarded(typeof(Stream))", "[assembly: Guarded(typeof(Stream))]")]
    [InlineData("UF2001", "Guarded(typeof(Action[]))", "[assembly: Guarded(typeof(Action[]))]")]
    [InlineData("UF2001", "Guarded(typeof(Action))", "[Guarded(typeof(Action))] interface I;")]
    [InlineData("UF2002", "Guarded", "class C { [Guarded] private interface I; }")]
    [InlineData("UF2002", "Guarded", "public class C { protected class D { [Guarded] public delegate void E(); } }")]
    [InlineData("UF2002", "Guarded", "[Guarded] file interface I;")]
    [InlineData("UF2002", "Guarded", "file class C { [Guarded] public interface I; }")]
    [InlineData("UF2003", "Make", "[Guarded] interface I { static abstract int Make(); }")]
    [InlineData("UF2003", "M", "[Guarded] interface I { protected void M(); }")]
    [InlineData("UF2003", "P", "[Guarded] interface I { int P { get; protected set; } }")]
    [InlineData("UF2003", "M", "[Guarded] interface I { void M(__arglist); }")]
    [InlineData("UF2003", "+=", "[Guarded] interface I { void operator +=(int a); }")]
    [InlineData("UF2003", "M", "interface B<T> { void M(T a); void M(int a); } [Guarded] interface I : B<int>;")]
    [InlineData("UF2003", "M", "[Guarded] interface I { void M(int a); [System.Runtime.CompilerServices.OverloadResolutionPriority(1)] void M(long a); }")]
    [InlineData(
        "UF2003", "Guarded(typeof(IUnaryPlusOperators<,>))",
        "using System.Numerics; [assembly: Guarded(typeof(IUnaryPlusOperators<,>))]")]
    public async Task Unsupported_input_gets_an_error_and_no_code(string id, string at, string source)
    {
        var run = GeneratorRun.Of<GuardedGenerator>(source);

        AssertOnly(id, at, await run.AnalyzeAsync(new GuardedAnalyzer()));
        Assert.Empty(run.Texts);
        Assert.Empty(run.CompileDiagnostics);
    }

    [Fact]
    public async Task A_priority_that_cannot_capture_another_overloads_call_is_no_obstacle()
    {
        var run = GeneratorRun.Of<GuardedGenerator>("""
            [Guarded]
            interface I
            {
                void M();
                void M(Func<Task> a);
                void M(Func<ValueTask> a, int b);
                [System.Runtime.CompilerServices.OverloadResolutionPriority(1)] void M(Func<ValueTask> a);
            }
            """);

        Assert.Empty(await run.AnalyzeAsync(new GuardedAnalyzer()));
        Assert.Single(run.Texts);
    }

    [Fact]
    public async Task A_foreign_pointer_needs_unsafe_code_to_be_allowed()
    {
        var run = GeneratorRun.Of<GuardedGenerator>(TestCompilation
            .Of("[assembly: Guarded(typeof(IOCompletionCallback))]")
            .WithOptions(TestCompilation.Options.WithAllowUnsafe(false)));

        Assert.EndsWith("does not set AllowUnsafeBlocks", Assert.Single(await run.AnalyzeAsync(new GuardedAnalyzer())).GetMessage());
        Assert.Empty(run.Texts);
    }

    [Theory]
    [InlineData("System.Runtime.CompilerServices.ConfiguredTaskAwaitable M();")]
    [InlineData("Task<Task> M();")]
    [InlineData("ValueTask? M();")]
    [InlineData("ref Task M();")]
    [InlineData("T M<T>() where T : Task;")]
    [InlineData("IEnumerable<Span<int>> M { get; }")]
    public async Task Work_that_escapes_the_policy_gets_a_warning_and_a_guarded_call(string member)
    {
        var run = GeneratorRun.Of<GuardedGenerator>($"[Guarded] interface I {{ {member} }}");

        AssertOnly("UF2004", "M", await run.AnalyzeAsync(new GuardedAnalyzer()));
        Assert.Single(run.Texts);
        Assert.Empty(run.CompileDiagnostics);
    }

    [Fact]
    public async Task A_type_from_another_generator_is_reported()
    {
        var run = GeneratorRun.Of<GuardedGenerator>("[Guarded] interface I { Later M(); }");
        var complete = run.Output.AddSyntaxTrees(CSharpSyntaxTree.ParseText("class Later;", TestCompilation.ParseOptions));

        var diagnostics = await Microsoft.CodeAnalysis.Diagnostics.DiagnosticAnalyzerExtensions
            .WithAnalyzers(complete, [new GuardedAnalyzer()]).GetAnalyzerDiagnosticsAsync();

        AssertOnly("UF2005", "Guarded", diagnostics);
    }

    [Theory]
    [InlineData("[assembly: Guarded(typeof(Missing))]")]
    [InlineData("[assembly: Guarded(typeof(IList<Missing>))]")]
    [InlineData("[assembly: Guarded(typeof(")]
    [InlineData("[assembly: Guarded(1)]")]
    [InlineData("[Guarded] interface I : Missing;")]
    [InlineData("[Guarded] interface I { List<Missing> M(); }")]
    [InlineData("[Guarded] interface I { int P { } }")]
    [InlineData("[Guarded] interface I { void M(int ")]
    [InlineData("[Guarded] interface { }")]
    [InlineData("[Guarded] class C;")]
    public async Task What_the_compiler_reports_is_left_to_it(string source)
    {
        var run = GeneratorRun.Of<GuardedGenerator>(source);

        Assert.Empty(await run.AnalyzeAsync(new GuardedAnalyzer()));
        Assert.Empty(run.Texts);
        Assert.NotEmpty(run.CompileDiagnostics);
    }

    [Fact]
    public async Task Another_attribute_of_the_same_name_is_ignored()
    {
        var run = GeneratorRun.Of<GuardedGenerator>("namespace Own; class GuardedAttribute : Attribute; [Guarded] file interface I;");

        Assert.Empty(await run.AnalyzeAsync(new GuardedAnalyzer()));
        Assert.Empty(run.Texts);
    }

    [Fact]
    public void Each_diagnostic_has_a_section_in_the_manual() => Assert.All(
        new GuardedAnalyzer().SupportedDiagnostics,
        rule => Assert.Contains($"### {rule.Id}", File.ReadLines(Path.Combine(Repository.Root, rule.HelpLinkUri.Split('#')[0]))));

    private static void AssertOnly(string id, string at, IEnumerable<Diagnostic> diagnostics)
    {
        var diagnostic = Assert.Single(diagnostics);
        Assert.Equal((id, at), (diagnostic.Id, diagnostic.Location.SourceTree!.GetText().ToString(diagnostic.Location.SourceSpan)));
    }
}
