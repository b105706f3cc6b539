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
    public async Task A_type_with_many_obstacles_gets_one_error_that_counts_them()
    {
        var run = GeneratorRun.Of<GuardedGenerator>("""
            [assembly: Guarded(typeof(System.Numerics.INumber<>))]
            [Guarded] interface I { static abstract int A(); void B(); protected void C(); }
            """);

        var diagnostics = await run.AnalyzeAsync(new GuardedAnalyzer());

        Assert.Equal(["UF2003", "UF2003"], diagnostics.Select(each => each.Id));
        Assert.Equal(
            "'I' cannot be guarded because 'I.A()' is static and abstract, so there is no inner object to call"
                + " (the first of 2 members that cannot be forwarded)",
            diagnostics[1].GetMessage());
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

    [Theory]
    [InlineData("IQueryable<int> M();")]
    [InlineData("IQueryable M { get; }")]
    [InlineData("IOrderedEnumerable<int> M();")]
    [InlineData("Task<IOrderedQueryable<int>> M();")]
    [InlineData("ParallelQuery<int> M();")]
    [InlineData("IOrderedAsyncEnumerable<int> M();")]
    [InlineData("T M<T>() where T : IQueryable<int>;")]
    [InlineData("IEnumerable<Task> M();")]
    [InlineData("IAsyncEnumerable<ValueTask<int>> M();")]
    [InlineData("Task<int>[] M();")]
    [InlineData("Task<Dictionary<string, Task>> M();")]
    [InlineData("Result<IQueryable<int>> M();")]
    public async Task A_query_or_a_sequence_of_tasks_gets_a_warning_and_a_guarded_call(string member)
    {
        var run = GeneratorRun.Of<GuardedGenerator>($"[Guarded] interface I {{ {member} }}");

        AssertOnly("UF2006", "M", await run.AnalyzeAsync(new GuardedAnalyzer()));
        Assert.Single(run.Texts);
        Assert.Empty(run.CompileDiagnostics);
    }

    [Theory]
    [InlineData("IEnumerable<int> M();")]
    [InlineData("IAsyncEnumerable<int> M();")]
    [InlineData("Task<IAsyncEnumerable<int>> M();")]
    [InlineData("Task<List<int>> M();")]
    [InlineData("string M();")]
    [InlineData("int[][] M();")]
    [InlineData("ILookup<int, string> M();")]
    [InlineData("Result<List<string>> M();")]
    [InlineData("IEnumerable<Func<Task>> M();")]
    [InlineData("void M(IQueryable<int> query, Task[] tasks);")]
    [InlineData("IQueryable<int> M { set; }")]
    [InlineData("Tree<int> M(); interface Tree<T> : IEnumerable<Tree<T>>;")]
    public async Task Finished_values_and_covered_streams_get_no_warning(string member) =>
        Assert.Empty(await GeneratorRun.Of<GuardedGenerator>($"[Guarded] interface I {{ {member} }}").AnalyzeAsync(new GuardedAnalyzer()));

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
        new GuardedAnalyzer().SupportedDiagnostics.AddRange(new GuardCallAnalyzer().SupportedDiagnostics),
        rule => Assert.Contains($"### {rule.Id}", File.ReadLines(Path.Combine(Repository.Root, rule.HelpLinkUri.Split('#')[0]))));

    private static void AssertOnly(string id, string at, IEnumerable<Diagnostic> diagnostics)
    {
        var diagnostic = Assert.Single(diagnostics);
        Assert.Equal((id, at), (diagnostic.Id, diagnostic.Location.SourceTree!.GetText().ToString(diagnostic.Location.SourceSpan)));
    }
}
