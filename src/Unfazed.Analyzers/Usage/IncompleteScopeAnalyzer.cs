using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Diagnostics;
using Microsoft.CodeAnalysis.Operations;

namespace Unfazed.Analyzers.Usage;

/// <summary>Finds scopes in a using that wait for a success of which they are never told.</summary>
[DiagnosticAnalyzer(LanguageNames.CSharp)]
public sealed class IncompleteScopeAnalyzer() : UsageAnalyzer(Rule.Create(
    Id,
    DiagnosticSeverity.Warning,
    "A scope is never completed",
    "'{0}' counts its body as failed, so {1}; call '{0}.Complete()' as the last step",
    Library.Page))
{
    public const string Id = "UF0010";

    /// <summary>The block at whose end the using closes the scope.</summary>
    internal static IOperation? BodyOf(IVariableDeclaratorOperation scope) =>
        scope.Ancestors().FirstOrDefault(parent => parent is IUsingOperation or IBlockOperation) switch
        {
            IUsingOperation statement => statement.Body,
            var block => block,
        };

    protected override void Register(CompilationStartAnalysisContext context) =>
        context.RegisterOperationAction(Check, OperationKind.VariableDeclarator);

    // Null if the scope is handed to code that may complete it.
    private static string? MethodCalledOn(IOperation mention) =>
        mention.Parent is IInvocationOperation call && call.Instance == mention ? call.TargetMethod.Name : null;

    // A body that can only throw has no success to tell of.
    private static bool OnlyThrows(IOperation? body) =>
        body is IBlockOperation { Operations: [.., IThrowOperation] } && !body.OwnDescendants().OfType<IReturnOperation>().Any();

    private void Check(OperationAnalysisContext context)
    {
        if (context.Operation is not IVariableDeclaratorOperation { Symbol.IsUsing: true, Initializer.Value: var value } declarator
            || value.Bare() is not IObjectCreationOperation { Type: var type }
            || !type.IsScope()
            || OnlyThrows(BodyOf(declarator)))
        {
            return;
        }

        var scope = declarator.Symbol;
        var calls = scope.References(declarator).Select(MethodCalledOn).ToList();
        string? loss = calls switch
        {
            _ when calls.Any(name => name is null or "Complete" or "Transfer") => null,
            _ when calls.Any(name => name is "OnSuccess" or "OnSuccessAsync") => "what OnSuccess was given never runs",
            _ when calls.Any(name => name is "OnFailure" or "OnFailureAsync") => "what OnFailure was given always runs",
            _ => null,
        };
        if (loss is not null)
        {
            context.ReportDiagnostic(At(scope.Locations[0], scope.Name, loss));
        }
    }
}
