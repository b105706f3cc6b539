using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.Diagnostics;
using Unfazed.Analyzers.Rewriting;

namespace Unfazed.Analyzers.Usage;

/// <summary>Suggests RunAll for consecutive try statements that repeat one catch.</summary>
[DiagnosticAnalyzer(LanguageNames.CSharp)]
public sealed class RepeatedTryAnalyzer() : UsageAnalyzer(Rule.Create(
    Id,
    DiagnosticSeverity.Info,
    "Consecutive try statements repeat one catch",
    "These {0} try statements have the same catch; RunAll states it once",
    Library.Page))
{
    public const string Id = "UF0006";

    protected override void Register(CompilationStartAnalysisContext context) =>
        context.RegisterSyntaxNodeAction(Check, SyntaxKind.Block, SyntaxKind.SwitchSection, SyntaxKind.CompilationUnit);

    private void Check(SyntaxNodeAnalysisContext context)
    {
        foreach (var run in TryRun.AllIn(context.Node, context.SemanticModel))
        {
            if (new RunAllWriter(run, context.SemanticModel, isImported: true).Statement() is not null)
            {
                context.ReportDiagnostic(At(run.Statements[0].TryKeyword.GetLocation(), run.Statements.Count));
            }
        }
    }
}
