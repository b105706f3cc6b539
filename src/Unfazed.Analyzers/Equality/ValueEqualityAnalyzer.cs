using System.Collections.Immutable;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Diagnostics;

namespace Unfazed.Analyzers;

/// <summary>Reports what the generator's own reader finds wrong, so that the two cannot disagree.</summary>
[DiagnosticAnalyzer(LanguageNames.CSharp)]
public sealed class ValueEqualityAnalyzer : DiagnosticAnalyzer
{
    public override ImmutableArray<DiagnosticDescriptor> SupportedDiagnostics => EqualityRules.All;

    public override void Initialize(AnalysisContext context)
    {
        context.EnableConcurrentExecution();
        context.ConfigureGeneratedCodeAnalysis(GeneratedCodeAnalysisFlags.Analyze | GeneratedCodeAnalysisFlags.ReportDiagnostics);
        context.RegisterSymbolAction(AnalyzeType, SymbolKind.NamedType);
        context.RegisterSyntaxNodeAction(AnalyzeField, SyntaxKind.FieldDeclaration);
        context.RegisterOperationAction(AnalyzeUse, OperationKind.Invocation, OperationKind.ObjectCreation);
    }

    private static void AnalyzeType(SymbolAnalysisContext context)
    {
        var type = (INamedTypeSymbol)context.Symbol;
        foreach (Diagnostic diagnostic in (type.IsMarked() ? Findings(type, context) : []).Concat(IdleAttributes.In(type)))
        {
            context.ReportDiagnostic(diagnostic);
        }
    }

    private static void AnalyzeField(SyntaxNodeAnalysisContext context)
    {
        foreach (Diagnostic diagnostic in IdleAttributes.ForwardedFrom((FieldDeclarationSyntax)context.Node, context.SemanticModel))
        {
            context.ReportDiagnostic(diagnostic);
        }
    }

    private static void AnalyzeUse(OperationAnalysisContext context)
    {
        foreach (Diagnostic diagnostic in RunTimeMembers.In(context.Operation))
        {
            context.ReportDiagnostic(diagnostic);
        }
    }

    private static IEnumerable<Diagnostic> Findings(INamedTypeSymbol type, SymbolAnalysisContext context)
    {
        List<Diagnostic> problems = [];
        var reader = new ValueTypeReader(type, context.Compilation, problems);
        if (reader.Read() is not { } model)
        {
            // One obstacle often causes the next, so a refused type gets only its first.
            return problems.Where(problem => problem.Severity == DiagnosticSeverity.Error).Take(1);
        }

        return WasSkippedForUnseenType(type)
            ? [EqualityRules.UnsupportedType.At(type, type.Name, "it depends on a type that another generator declares")]
            : [.. problems, .. reader.Marked.Advice, .. UnseenState.In(reader.Marked, model, context.CancellationToken)];
    }

    // Generators cannot see each other's types, and analyzers can. Without this, such a type would quietly keep its default equality.
    private static bool WasSkippedForUnseenType(INamedTypeSymbol type) => type.TypedEquals() is null or { IsImplicitlyDeclared: true }
        && type.State().Where(member => new MemberOptions(member).Comparisons is not ([] or [MemberOptions.NotCompared]))
            .Select(member => member.ValueType())
            .Concat(type.BaseType?.TypeArguments ?? [])
            .SelectMany(named => named.Constituents())
            .Any(part => part is INamedTypeSymbol && part.ContainingAssembly.IsSameAs(type.ContainingAssembly));
}
