using System.Collections.Immutable;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Diagnostics;

namespace Unfazed.Analyzers.Usage;

/// <summary>An analyzer with one rule, which looks at hand-written code in projects that reference Unfazed.</summary>
public abstract class UsageAnalyzer(DiagnosticDescriptor descriptor) : DiagnosticAnalyzer
{
    public sealed override ImmutableArray<DiagnosticDescriptor> SupportedDiagnostics { get; } = [descriptor];

    public sealed override void Initialize(AnalysisContext context)
    {
        context.EnableConcurrentExecution();
        context.ConfigureGeneratedCodeAnalysis(GeneratedCodeAnalysisFlags.None);
        context.RegisterCompilationStartAction(start =>
        {
            if (start.Compilation.GetTypeByMetadataName("Unfazed.OnError").IsOurs())
            {
                Register(start);
            }
        });
    }

    protected abstract void Register(CompilationStartAnalysisContext context);

    protected Diagnostic At(Location location, params object[] arguments) =>
        Diagnostic.Create(SupportedDiagnostics[0], location, arguments);
}
