using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Diagnostics;
using Unfazed.Analyzers.Usage;

namespace Unfazed.Analyzers.Suggestions;

/// <summary>Suggests a pipeline for a loop that logs each item's failure and goes on.</summary>
[DiagnosticAnalyzer(LanguageNames.CSharp)]
public sealed class KeepGoingLoopAnalyzer() : UsageAnalyzer(Rule.Create(
    Id,
    DiagnosticSeverity.Info,
    "A loop logs each failure and goes on",
    "This loop logs each failure and goes on; a pipeline is shorter, and can count, limit and report the failures",
    "suggestions"))
{
    public const string Id = "UF0101";

    protected override void Register(CompilationStartAnalysisContext context) =>
        context.RegisterSyntaxNodeAction(Check, SyntaxKind.ForEachStatement);

    private void Check(SyntaxNodeAnalysisContext context)
    {
        var loop = (ForEachStatementSyntax)context.Node;
        if (KeepGoingLoop.Of(loop, context.SemanticModel) is { } found
            && new PipelineWriter(found, context.SemanticModel, isImported: true).WithOwnLogCall() is not null)
        {
            context.ReportDiagnostic(At(loop.ForEachKeyword.GetLocation()));
        }
    }
}
