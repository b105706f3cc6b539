using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Diagnostics;
using Microsoft.CodeAnalysis.Operations;

namespace Unfazed.Analyzers.Usage;

/// <summary>Finds work that answers with Results which nobody reads, so that a failed one counts as a success.</summary>
[DiagnosticAnalyzer(LanguageNames.CSharp)]
public sealed class DroppedResultsAnalyzer() : UsageAnalyzer(Rule.Create(
    Id,
    DiagnosticSeverity.Warning,
    "Work returns Results that are dropped",
    "'{0}' does not look at these Results, so a failed one counts as a success; {1}",
    Library.Page))
{
    public const string Id = "UF0017";

    /// <summary>Whether the parameter takes an action for a chunk of a pipeline.</summary>
    internal static bool TakesChunkAction(IParameterSymbol parameter) =>
        parameter.ContainingType.IsPipeline() && parameter.Callback() is { Parameters: [{ Type.Name: "IReadOnlyList" }, ..] };

    /// <summary>The delegates of the argument, and the calls in its lambdas, whose Results go nowhere.</summary>
    internal static IEnumerable<IOperation> Dropped(IArgumentOperation argument)
    {
        if (argument.Parameter is not { ContainingSymbol: IMethodSymbol method } parameter
            || method.Guard() != GuardKind.Catches
            || parameter.Callback() is not { } callback
            || !(callback.ReturnsVoid || (callback.ReturnType is INamedTypeSymbol { Arity: 0 } task && task.IsAwaitable())))
        {
            return [];
        }

        var lambdas = argument.Value.Lambdas().ToList();
        var named = argument.Value.Delegates().Where(value => HoldsResults(ReturnTypeOf(value).WithoutTask()));
        var returned = lambdas.SelectMany(lambda => lambda.Body.ReturnedValues()).Where(GivesUnseenResults);

        // A statement that drops a single Result is UF0002.
        var inStatements =
            from lambda in TakesChunkAction(parameter) ? lambdas : []
            from statement in lambda.Body.OwnDescendants().OfType<IExpressionStatementOperation>()
            where GivesUnseenResults(statement.Operation) && !IsResult(statement.Operation.Type.WithoutTask())
            select statement.Operation;
        return named.Concat(returned).Concat(inStatements);
    }

    protected override void Register(CompilationStartAnalysisContext context)
    {
        context.RegisterUseAction<IArgumentOperation>(CheckArgument);
        context.RegisterOperationAction(CheckRun, OperationKind.Invocation);
    }

    private static bool IsResult(ITypeSymbol? type) => type.IsOurs("Result");

    private static bool HoldsResults(ITypeSymbol? type) => IsResult(type) || type switch
    {
        IArrayTypeSymbol array => IsResult(array.ElementType),
        INamedTypeSymbol { TypeArguments: [var item] } =>
            IsResult(item.WithoutTask()) && type.IsOrImplements(SpecialType.System_Collections_Generic_IEnumerable_T),
        _ => false,
    };

    private static ITypeSymbol? ReturnTypeOf(IOperation callback) => callback switch
    {
        IDelegateCreationOperation creation => (creation.Target as IMethodReferenceOperation)?.Method.ReturnType,
        _ => (callback.Type as INamedTypeSymbol)?.DelegateInvokeMethod?.ReturnType,
    };

    private static bool GivesUnseenResults(IOperation value) => value.Producer() switch
    {
        null => false,
        var call when IsResult(call.Type.WithoutTask()) => DroppedOutcomeAnalyzer.HoldsUnseenFailure(call),
        var call when !HoldsResults(call.Type.WithoutTask()) || call.TargetMethod.IsOurs() => false,
        { TargetMethod.Name: "ToList" or "ToArray" or "WhenAll", Arguments: [var source] } => GivesUnseenResults(source.Value),
        { TargetMethod.Name: "Select" } call => call.Arguments.All(given => ReturnsUnseenResults(given.Value)),

        // A call that is given Results may be what checks them.
        var call => !call.Arguments.Any(given => HoldsResults(given.Value.Bare().Type.WithoutTask())),
    };

    private static bool ReturnsUnseenResults(IOperation callback) => callback.Lambdas()
        .SelectMany(lambda => lambda.Body.ReturnedValues())
        .All(value => GivesUnseenResults(value) || value.Bare() is ICollectionExpressionOperation);

    private static string Advice(IParameterSymbol parameter) =>
        TakesChunkAction(parameter) ? "use 'InChunks' with 'Bind', which fails each refused item"
        : parameter.ContainingType.IsPipeline() && parameter.ContainingSymbol.Name == "ForEachAsync" ? "use 'SelectAsync' and 'Bind'"
        : "await it and call 'ValueOrThrow'";

    private IEnumerable<Diagnostic> CheckArgument(IArgumentOperation argument) => Dropped(argument).Select(value =>
        At(value.Syntax.GetLocation(), argument.Parameter!.ContainingSymbol.Name, Advice(argument.Parameter)));

    // Run drops a pipeline's values. A stage between it and the Select may have looked at them.
    private void CheckRun(OperationAnalysisContext context)
    {
        if (context.Operation is IInvocationOperation { TargetMethod: { Name: "Run" or "RunAsync" } method } run
            && method.ContainingType.IsPipeline()
            && HoldsResults(method.ContainingType.TypeArguments[0])
            && run.Instance.Chain().OfType<IInvocationOperation>().FirstOrDefault(LazyValueAnalyzer.IsGivenValues) is { } stage
            && stage.TargetMethod is { Name: "Select" or "SelectAsync", ContainingType: var owner }
            && owner.IsPipeline()
            && !HoldsResults(owner.TypeArguments[0])
            && ReturnsUnseenResults(stage.Arguments[0].Value))
        {
            context.ReportDiagnostic(At(run.NameLocation(), method.Name, "use 'Bind', which fails the item of a failed Result"));
        }
    }
}
