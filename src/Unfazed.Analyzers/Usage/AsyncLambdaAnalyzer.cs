using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Diagnostics;
using Microsoft.CodeAnalysis.Operations;

namespace Unfazed.Analyzers.Usage;

/// <summary>Finds asynchronous work given to an API that will not await it.</summary>
[DiagnosticAnalyzer(LanguageNames.CSharp)]
public sealed class AsyncLambdaAnalyzer() : UsageAnalyzer(Rule.Create(
    Id,
    DiagnosticSeverity.Error,
    "Asynchronous work is given to a synchronous API",
    "'{0}' does not await this delegate, so it goes on before the work ends and never sees it fail; {1}",
    Library.Page))
{
    public const string Id = "UF0001";

    /// <summary>The delegates of the argument whose work the called method would leave running.</summary>
    internal static IEnumerable<IOperation> Unawaited(IArgumentOperation argument) =>
        MissesTasks(argument.Parameter) ? argument.Value.Delegates().Where(IsAsynchronous) : [];

    /// <summary>The variables of the argument that hold such a delegate, though their type does not show it.</summary>
    internal static IEnumerable<IOperation> UnawaitedBehindVariables(IArgumentOperation argument) =>
        MissesTasks(argument.Parameter) ? argument.Value.Elements().Where(HidesAsynchronous) : [];

    internal static bool IsAsynchronous(IOperation callback) => (callback as IDelegateCreationOperation)?.Target switch
    {
        IAnonymousFunctionOperation { Symbol.IsAsync: true } => true,
        IAnonymousFunctionOperation { Symbol.ReturnsVoid: true } lambda =>
            lambda.Body.Operations.FirstOrDefault() is IExpressionStatementOperation { IsImplicit: true } body
            && StartsTask(body.Operation),
        IAnonymousFunctionOperation lambda => lambda.Body.ReturnedValues().Any(StartsTask),
        IMethodReferenceOperation { Method: var method } => method.ReturnsVoid
            ? method.IsAsync || method.HasAttribute("AsyncStateMachineAttribute")
            : method.ReturnType.IsAwaitable(),
        _ => callback.Type is INamedTypeSymbol { DelegateInvokeMethod: { } invoke } && invoke.ReturnType.IsAwaitable(),
    };

    protected override void Register(CompilationStartAnalysisContext context)
    {
        context.RegisterOperationAction(CheckArgument, OperationKind.Argument);
        context.RegisterOperationAction(CheckSetting, OperationKind.SimpleAssignment);
    }

    private static bool MissesTasks(IParameterSymbol? parameter) =>
        parameter is { ContainingSymbol: IMethodSymbol method }
        && method.IsOurs()
        && (parameter.Callback() is { ReturnsVoid: true } || (parameter.TakesValueAsIs() && method.Guard() != GuardKind.None));

    private static bool HidesAsynchronous(IOperation value) =>
        !value.Delegates().Any(IsAsynchronous) && value.DelegatesThroughVariables().Any(IsAsynchronous);

    // InChunks(100).Select(chunk => chunk.Select(SendAsync).ToList())
    private static bool StartsTaskForEachItem(IArgumentOperation argument) =>
        argument.Parameter is { ContainingSymbol: IMethodSymbol { TypeArguments: [var value] } } parameter
        && DroppedResultsAnalyzer.TakesChunkAction(parameter)
        && value.IsAwaitable()
        && argument.Value.Lambdas().SelectMany(lambda => lambda.Body.ReturnedValues()).SelectMany(list => list.Descendants())
            .OfType<IDelegateCreationOperation>()
            .Any(IsAsynchronous);

    // Looking up a stored task, or storing one, leaves it with an owner who can await it.
    private static bool StartsTask(IOperation value) => value.Bare().Type.IsAwaitable() && value.Bare() switch
    {
        IInvocationOperation call => !call.HandsBack(),
        IObjectCreationOperation or ILocalReferenceOperation => true,
        _ => false,
    };

    private void CheckArgument(OperationAnalysisContext context)
    {
        if (context.Operation is not IArgumentOperation { Parameter: { } parameter } argument)
        {
            return;
        }

        if (MissesTasks(parameter))
        {
            Check(context, argument.Value, parameter.ContainingSymbol.Name, () => Twins.Advice(parameter));
        }
        else if (StartsTaskForEachItem(argument))
        {
            context.ReportDiagnostic(Warning(argument.Value, parameter.ContainingSymbol.Name, "use 'SelectAsync' with 'Task.WhenAll'"));
        }
    }

    private void CheckSetting(OperationAnalysisContext context)
    {
        if (context.Operation is ISimpleAssignmentOperation { Target: IPropertyReferenceOperation { Property: var property } } setting
            && property.IsOurs()
            && property.Type is INamedTypeSymbol { DelegateInvokeMethod.ReturnsVoid: true })
        {
            Check(context, setting.Value, property.Name, () => Twins.Advice(property));
        }
    }

    private void Check(OperationAnalysisContext context, IOperation given, string taker, Func<string> advice)
    {
        foreach (var callback in given.Delegates().Where(IsAsynchronous))
        {
            context.ReportDiagnostic(At(callback.Syntax.GetLocation(), taker, advice()));
        }

        // Releases have accepted these, and an update of the package must not make an error of code that compiled.
        foreach (var variable in given.Elements().Where(HidesAsynchronous))
        {
            context.ReportDiagnostic(Warning(variable, taker, advice()));
        }
    }

    private Diagnostic Warning(IOperation value, string taker, string advice) => Diagnostic.Create(
        SupportedDiagnostics[0], value.Syntax.GetLocation(), DiagnosticSeverity.Warning, [], properties: null, taker, advice);
}
