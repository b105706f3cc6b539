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

    // A task in a variable can still be read after it is awaited, so only calls count.
    private static IInvocationOperation? Producer(IOperation? value) => value?.Bare() switch
    {
        IAwaitOperation awaited => Producer(awaited.Operation),
        IInvocationOperation { TargetMethod.Name: "ConfigureAwait" or "AsTask" or "WaitAsync" or "GetAwaiter" or "GetResult" } call
            when call.Instance is { } task
                && (task.Type.IsAwaitable() || call.TargetMethod.IsIn("System.Runtime.CompilerServices")) => Producer(task),
        IInvocationOperation call when !call.HandsBack() => call,
        _ => null,
    };

    /// <summary>Whether the policy, or the pipeline, tells no one of the failures that it handles.</summary>
    private static bool IsSilent(IOperation? source) => source?.Bare() switch
    {
        IPropertyReferenceOperation policy => policy.Property.IsOurs("Continue"),
        IInvocationOperation call when call.TargetMethod.IsOurs() => call.TargetMethod.Name switch
        {
            "For" or "Except" => IsSilent(call.Instance),
            "Else" => IsSilent(call.Instance) && IsSilent(call.Argument(0)),
            "AsFailable" => IsSilent(call.Argument(1)),
            "OnFailure" or "WithProgress" => false,
            "MaxFailures" when call.Argument(0)?.ConstantValue.Value is 0 => false,
            _ => call.Type.IsPipeline() && IsSilent(call.Receiver()),
        },
        _ => false,
    };

    private void Check(OperationAnalysisContext context)
    {
        var statement = (IExpressionStatementOperation)context.Operation;
        if (Producer(statement.Operation) is not { } call || call.Type.WithoutTask() is not { } outcome || !outcome.IsOurs())
        {
            return;
        }

        bool losesFailures = outcome.Name == "Result"
            || (outcome.Name is "Report" or "Batch" && call.TargetMethod.IsOurs() && IsSilent(call.Receiver()));
        if (losesFailures && !statement.IsExpectedToThrow())
        {
            context.ReportDiagnostic(At(statement.Operation.Syntax.GetLocation(), outcome.Name));
        }
    }
}
