using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Diagnostics;
using Microsoft.CodeAnalysis.Operations;
using Unfazed.Analyzers.Usage;

namespace Unfazed.Analyzers.Suggestions;

/// <summary>Reports a catch clause that takes its own method's cancellation for a failure.</summary>
[DiagnosticAnalyzer(LanguageNames.CSharp)]
public sealed class SwallowedCancellationAnalyzer() : UsageAnalyzer(Rule.Create(
    Id,
    DiagnosticSeverity.Info,
    "A catch swallows cancellation",
    "This catch also swallows the cancellation of '{0}', so the caller cannot tell it from a failure or a success",
    "suggestions"))
{
    public const string Id = "UF0102";

    protected override void Register(CompilationStartAnalysisContext context) =>
        context.RegisterOperationAction(Check, OperationKind.CatchClause);

    private void Check(OperationAnalysisContext context)
    {
        var clause = (ICatchClauseOperation)context.Operation;
        if (SwallowedCancellation.TokenOf(clause) is { } token)
        {
            context.ReportDiagnostic(At(((CatchClauseSyntax)clause.Syntax).CatchKeyword.GetLocation(), token.Name));
        }
    }
}
