using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Diagnostics;
using Microsoft.CodeAnalysis.Operations;

namespace Unfazed.Analyzers.Usage;

/// <summary>Finds statements that drop a task where the compiler, which looks only at async code, says nothing.</summary>
[DiagnosticAnalyzer(LanguageNames.CSharp)]
public sealed class DroppedTaskAnalyzer() : UsageAnalyzer(Rule.Create(
    Id,
    DiagnosticSeverity.Warning,
    "A task is dropped",
    "This task is never awaited, so {0} goes on before the work ends and never sees it fail; {1}, or discard it with '_ ='",
    Library.Page))
{
    public const string Id = "UF0008";

    /// <summary>Whether the statement starts work and lets go of it. ContinueWith is how such work is given an observer.</summary>
    internal static bool DropsTask(IExpressionStatementOperation statement) =>
        statement.Operation.Bare() is IInvocationOperation call
        && call.Type.IsAwaitable()
        && call.Producer() is { TargetMethod.Name: not "ContinueWith" };

    /// <summary>The argument that gives the lambda to a method of ours which would have to wait for its work.</summary>
    internal static IArgumentOperation? GuardedArgument(IAnonymousFunctionOperation lambda) =>
        lambda.Ancestors().Last().Descendants().OfType<IArgumentOperation>().FirstOrDefault(argument =>
            argument.Parameter is { ContainingSymbol: IMethodSymbol method } parameter
            && method.IsOurs()
            && parameter.Callback() is { } callback
            && (callback.ReturnsVoid || method.Guard() != GuardKind.None)
            && argument.Value.Lambdas().Contains(lambda));

    protected override void Register(CompilationStartAnalysisContext context) =>
        context.RegisterOperationAction(Check, OperationKind.ExpressionStatement);

    private static bool CompilerWarns(IExpressionStatementOperation statement, ISymbol member)
    {
        var function = statement.Function() switch
        {
            IAnonymousFunctionOperation lambda => lambda.Symbol,
            ILocalFunctionOperation local => local.Symbol,
            _ => member as IMethodSymbol,
        };
        return function?.IsAsync == true || statement.Operation is IInvocationOperation { TargetMethod.IsAsync: true };
    }

    /// <summary>The method or setting of ours that the lambda is given to, and how to make it wait.</summary>
    private static (string Name, string Advice)? Taker(IOperation? function) => function switch
    {
        IAnonymousFunctionOperation lambda when GuardedArgument(lambda)?.Parameter is { } parameter => (
            parameter.ContainingSymbol.Name,
            parameter.Callback()!.ReturnType.IsAwaitable() ? "await it in an async lambda" : Twins.Advice(parameter)),
        { Parent.Parent: ISimpleAssignmentOperation { Target: IPropertyReferenceOperation { Property: var setting } } }
            when setting.IsOurs() && setting.Type is INamedTypeSymbol { DelegateInvokeMethod.ReturnsVoid: true } =>
            (setting.Name, Twins.Advice(setting)),
        _ => null,
    };

    /// <summary>Whether the call hands on a task that its delegate starts, as Match does. Where it guards, that is UF0001.</summary>
    private static bool PassesOnNewTask(IInvocationOperation call) =>
        call.TargetMethod.IsOurs()
        && call.TargetMethod.Guard() == GuardKind.None
        && call.Arguments.Any(argument => argument.Parameter?.TakesValueAsIs() == true
            && argument.Value.Delegates().Any(AsyncLambdaAnalyzer.IsAsynchronous));

    private static bool IsOurTask(IInvocationOperation call) =>
        (call.TargetMethod.IsOurs() && call.TargetMethod.OriginalDefinition.ReturnType.IsAwaitable()) || PassesOnNewTask(call);

    // The compiler sees no task in an Option, and a dropped Result is UF0002.
    private static bool DropsOptionOfTask(IExpressionStatementOperation statement) =>
        statement.Operation.Bare() is IInvocationOperation { Type: INamedTypeSymbol { TypeArguments: [var value] } type } call
        && type.IsOurs("Option")
        && value.IsAwaitable()
        && PassesOnNewTask(call);

    private void Check(OperationAnalysisContext context)
    {
        var statement = (IExpressionStatementOperation)context.Operation;
        var location = statement.Operation.Syntax.GetLocation();
        if (DropsOptionOfTask(statement) && !statement.IsExpectedToThrow())
        {
            context.ReportDiagnostic(At(location, "the caller", "await it through 'Match'"));
        }

        if (!DropsTask(statement) || CompilerWarns(statement, context.ContainingSymbol))
        {
            return;
        }

        if (Taker(statement.Function()) is var (name, advice))
        {
            // A lambda whose whole body is the call is UF0001.
            if (!statement.IsImplicit)
            {
                context.ReportDiagnostic(At(location, $"'{name}'", advice));
            }
        }
        else if (IsOurTask(statement.Operation.Producer()!) && !statement.IsExpectedToThrow())
        {
            context.ReportDiagnostic(At(location, "the caller", "await it in an async method"));
        }
    }
}
