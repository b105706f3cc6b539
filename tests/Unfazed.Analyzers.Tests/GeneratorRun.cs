using System.Collections.Immutable;
using System.Reflection;
using System.Runtime.Loader;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.Diagnostics;

namespace Unfazed.Analyzers.Tests;

/// <summary>One run of a generator over a user's source. It fails the test if the generator throws.</summary>
internal sealed class GeneratorRun
{
    private readonly GeneratorDriver _driver;
    private readonly Compilation _input;

    private GeneratorRun(GeneratorDriver driver, Compilation input)
    {
        _input = input;
        _driver = driver.RunGeneratorsAndUpdateCompilation(input, out Compilation output, out ImmutableArray<Diagnostic> diagnostics);
        Output = output;
        Assert.True(Result.Exception is null, Result.Exception?.ToString());
        Assert.Empty(diagnostics);
    }

    /// <summary>The user's source together with the generated source.</summary>
    public Compilation Output { get; }

    public IReadOnlyList<string> Texts => [.. Result.GeneratedSources.Select(source => source.SourceText.ToString())];

    /// <summary>The compiler's warnings and errors, in any file.</summary>
    public IReadOnlyList<Diagnostic> CompileDiagnostics =>
        [.. Output.GetDiagnostics().Where(diagnostic => diagnostic.Severity >= DiagnosticSeverity.Warning)];

    /// <summary>The compiler's warnings and errors in generated files alone, for source that has errors of its own.</summary>
    public IReadOnlyList<Diagnostic> GeneratedCodeDiagnostics =>
        [.. CompileDiagnostics.Where(diagnostic => diagnostic.Location.SourceTree is { } tree && !_input.ContainsSyntaxTree(tree))];

    private GeneratorRunResult Result => _driver.GetRunResult().Results.Single();

    public static GeneratorRun Of<TGenerator>(params string[] sources)
        where TGenerator : IIncrementalGenerator, new() => Of<TGenerator>(TestCompilation.Of(sources));

    public static GeneratorRun Of<TGenerator>(Compilation input)
        where TGenerator : IIncrementalGenerator, new() => new(
        CSharpGeneratorDriver.Create(
            [new TGenerator().AsSourceGenerator()],
            parseOptions: (CSharpParseOptions)input.SyntaxTrees.First().Options,
            driverOptions: new GeneratorDriverOptions(IncrementalGeneratorOutputKind.None, trackIncrementalGeneratorSteps: true)),
        input);

    /// <summary>What the analyzer reports, in source order. A crash shows as AD0001.</summary>
    public async Task<IReadOnlyList<Diagnostic>> AnalyzeAsync(DiagnosticAnalyzer analyzer) =>
    [
        .. (await Output.WithAnalyzers([analyzer]).GetAnalyzerDiagnosticsAsync())
            .OrderBy(diagnostic => diagnostic.Location.SourceTree?.FilePath, StringComparer.Ordinal)
            .ThenBy(diagnostic => diagnostic.Location.SourceSpan.Start),
    ];

    /// <summary>The compiled assembly, for another compilation to reference.</summary>
    public MetadataReference ToReference() => MetadataReference.CreateFromImage(Emit());

    /// <summary>Compiles and loads the result, after the runs that it references.</summary>
    public Assembly Load(params GeneratorRun[] references)
    {
        var context = new AssemblyLoadContext(Output.AssemblyName);
        return references.Append(this).Select(run => context.LoadFromStream(new MemoryStream(run.Emit()))).ToList()[^1];
    }

    /// <summary>
    /// Adds a file and appends to each existing one, then checks that no output step and none of the named steps gave anything new.
    /// </summary>
    public void AssertUnrelatedEditRerunsNothing(params string[] trackingNames)
    {
        Compilation edited = _input.SyntaxTrees.Aggregate(_input, (compilation, tree) => compilation.ReplaceSyntaxTree(
            tree, CSharpSyntaxTree.ParseText(tree + "\n// An edit.", (CSharpParseOptions)tree.Options, tree.FilePath)));
        edited =
            edited.AddSyntaxTrees(CSharpSyntaxTree.ParseText("class Unrelated;", (CSharpParseOptions)_input.SyntaxTrees.First().Options));
        GeneratorRunResult second = new GeneratorRun(_driver, edited).Result;

        Assert.NotEmpty(second.GeneratedSources);
        Assert.All(
            second.TrackedOutputSteps.SelectMany(steps => steps.Value).SelectMany(step => step.Outputs),
            output => Assert.Equal(IncrementalStepRunReason.Cached, output.Reason));
        Assert.All(
            trackingNames.SelectMany(name => second.TrackedSteps[name]).SelectMany(step => step.Outputs),
            output => Assert.True(output.Reason is IncrementalStepRunReason.Cached or IncrementalStepRunReason.Unchanged, $"{output}"));
    }

    private byte[] Emit()
    {
        using var image = new MemoryStream();
        var result = Output.Emit(image);
        Assert.True(
            result.Success, string.Join('\n', result.Diagnostics.Where(diagnostic => diagnostic.Severity == DiagnosticSeverity.Error)));
        return image.ToArray();
    }
}
