using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Diagnostics;
using Microsoft.CodeAnalysis.Operations;

namespace Unfazed.Analyzers.Usage;

/// <summary>Finds scopes that are given cleanups and that nothing can ever dispose.</summary>
[DiagnosticAnalyzer(LanguageNames.CSharp)]
public sealed class UndisposedScopeAnalyzer() : UsageAnalyzer(Rule.Create(
    Id,
    DiagnosticSeverity.Warning,
    "A scope is never disposed",
    "Nothing disposes this scope, so its cleanups never run; put it in a 'using', or hand it to an owner",
    Library.Page))
{
    public const string Id = "UF0018";

    protected override void Register(CompilationStartAnalysisContext context) =>
        context.RegisterOperationAction(Check, OperationKind.ObjectCreation, OperationKind.Invocation);

    /// <summary>All that is done with the new scope; null if it is in a using, or goes where it cannot be followed.</summary>
    private static List<IOperation>? Mentions(IOperation scope) => scope.Parent switch
    {
        IConversionOperation { OperatorMethod: null } conversion => Mentions(conversion),
        IVariableInitializerOperation { Parent: IVariableDeclaratorOperation declarator } => MentionsOf(declarator.Symbol, scope),
        ISimpleAssignmentOperation { Target: ILocalReferenceOperation target, Parent: IExpressionStatementOperation } =>
            MentionsOf(target.Local, scope),
        IExpressionStatementOperation => [],
        _ => [scope],
    };

    private static List<IOperation>? MentionsOf(ILocalSymbol local, IOperation scope) => local.IsUsing
        ? null
        : [.. local.References(scope).Where(mention => (mention.Parent as ISimpleAssignmentOperation)?.Target != mention)];

    private static bool OnlyFills(IOperation mention) =>
        mention.Parent is IInvocationOperation { TargetMethod: { Name: not ("Dispose" or "DisposeAsync" or "Transfer") } method } call
        && call.Instance == mention
        && method.IsOurs();

    private static bool IsInTestOfRefusal(IOperation mention) => mention.Ancestors().OfType<IAnonymousFunctionOperation>()
        .Any(lambda => lambda.IsExpectedToThrow() || IsInListOfRefusals(lambda));

    // Action[] refused = [() => …], in a test that expects exceptions.
    private static bool IsInListOfRefusals(IAnonymousFunctionOperation lambda) =>
        lambda.Parent?.Parent is ICollectionExpressionOperation or IArrayInitializerOperation
        && lambda.Ancestors().Last().Descendants().OfType<IInvocationOperation>()
            .Any(call => call.TargetMethod.Name.StartsWith("Throws", StringComparison.Ordinal));

    private void Check(OperationAnalysisContext context)
    {
        var scope = context.Operation;
        bool isTransferred = scope is IInvocationOperation call && call.TargetMethod.IsOurs("Transfer");
        if (scope.Type.IsScope()
            && (isTransferred || scope is IObjectCreationOperation)
            && Mentions(scope) is { } mentions
            && mentions.All(OnlyFills)
            && !IsInTestOfRefusal(scope)
            && (isTransferred || !mentions.All(IsInTestOfRefusal)))
        {
            context.ReportDiagnostic(At(scope.Syntax.GetLocation()));
        }
    }
}
