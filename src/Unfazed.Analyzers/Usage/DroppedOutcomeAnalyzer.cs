using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Diagnostics;
using Microsoft.CodeAnalysis.Operations;

namespace Unfazed.Analyzers.Usage;

/// <summary>Finds statements that throw away the only record of a failure.</summary>
[DiagnosticAnalyzer(LanguageNames.CSharp)]
public sealed class DroppedOutcomeAnalyzer() : UsageAnalyzer(Rule.Create(
    Id,
    DiagnosticSeverity.Warning,
    "A Result, Report or Batch is dropped",
    "This {0} is dropped, and any failure in it is lost; check it, or discard it with '_ ='",
    Library.Page))
{
    public const string Id = "UF0002";

    protected override void Register(CompilationStartAnalysisContext context) =>
        context.RegisterOperationAction(Check, OperationKind.ExpressionStatement);

    /// <summary>Whether a failure in the result may be one that no policy or handler has seen.</summary>
    internal static bool HoldsUnseenFailure(IInvocationOperation producer)
    {
        var source = producer.Chain().FirstOrDefault(link => !KeepsFailure(link));
        return source switch
        {
            IInvocationOperation call when IsPolicyTry(call.TargetMethod) => Silence.Of(call) is not null,
            IInvocationOperation call => !RecoversAll(call.TargetMethod),
            _ => true,
        };
    }

    private static bool IsPolicyTry(IMethodSymbol method) => method.Name is "Try" or "TryAsync" && method.ContainingType.IsPolicy();

    // These neither add a failure nor deal with every one.
    private static bool KeepsFailure(IOperation link) =>
        link is IInvocationOperation { TargetMethod: { Name: "Map" or "MapAsync" or "Select" or "Recover" } method }
        && method.IsOurs()
        && !RecoversAll(method);

    private static bool RecoversAll(IMethodSymbol method) =>
        method is { Name: "Recover", TypeArguments: [{ Name: nameof(Exception) } caught] } && caught.IsIn("System") && method.IsOurs();

    private void Check(OperationAnalysisContext context)
    {
        var statement = (IExpressionStatementOperation)context.Operation;
        if (statement.Operation.Producer() is not { } call || call.Type.WithoutTask() is not { } outcome || !outcome.IsOurs())
        {
            return;
        }

        bool losesFailures = outcome.Name switch
        {
            "Result" => HoldsUnseenFailure(call),
            "Report" or "Batch" => Silence.Of(call) is not null,
            _ => false,
        };
        if (losesFailures && !statement.IsExpectedToThrow())
        {
            context.ReportDiagnostic(At(statement.Operation.Syntax.GetLocation(), outcome.Name));
        }
    }
}
