using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Diagnostics;
using Microsoft.CodeAnalysis.Operations;

namespace Unfazed.Analyzers.Usage;

/// <summary>Points out calls in which any failure, a bug included, vanishes. That may be meant, so it is only a suggestion.</summary>
[DiagnosticAnalyzer(LanguageNames.CSharp)]
public sealed class TracelessFailureAnalyzer() : UsageAnalyzer(Rule.Create(
    Id,
    DiagnosticSeverity.Info,
    "Failures leave no trace",
    "Under OnError.Continue, '{0}' keeps no trace of any failure; use a policy that logs, or name the failures to ignore with For",
    Library.Page))
{
    public const string Id = "UF0015";

    protected override void Register(CompilationStartAnalysisContext context)
    {
        context.RegisterOperationAction(CheckStatement, OperationKind.ExpressionStatement);
        context.RegisterOperationAction(CheckTerminal, OperationKind.Invocation);
    }

    private static bool HoldsFailures(ITypeSymbol type) =>
        (type.IsOurs() && type.Name is "Result" or "Report" or "Batch")
        || (type is INamedTypeSymbol generic && generic.TypeArguments.Any(HoldsFailures));

    private void CheckStatement(OperationAnalysisContext context)
    {
        if (((IExpressionStatementOperation)context.Operation).Operation.Producer() is { } call
            && call.TargetMethod.ContainingType.IsPolicy()
            && call.TargetMethod.Name is "Run" or "RunAsync")
        {
            Check(context, call);
        }
    }

    private void CheckTerminal(OperationAnalysisContext context)
    {
        var call = (IInvocationOperation)context.Operation;
        if (call.TargetMethod.OriginalDefinition is { ContainingType: var owner, ReturnType: var given }
            && owner.IsPipeline()
            && !given.IsPipeline()
            && !HoldsFailures(given))
        {
            Check(context, call);
        }
    }

    private void Check(OperationAnalysisContext context, IInvocationOperation call)
    {
        if (Silence.Of(call) is { MatchesEverything: true })
        {
            context.ReportDiagnostic(At(call.NameLocation(), call.TargetMethod.Name));
        }
    }
}
