using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Diagnostics;
using Microsoft.CodeAnalysis.Operations;

namespace Unfazed.Analyzers.Usage;

/// <summary>Finds calls that change nothing and only return something new, which is then thrown away.</summary>
[DiagnosticAnalyzer(LanguageNames.CSharp)]
public sealed class DiscardedBuilderAnalyzer() : UsageAnalyzer(Rule.Create(
    Id,
    DiagnosticSeverity.Warning,
    "A policy, wrapper or cleanup is built and discarded",
    "'{0}' only returns {1}",
    Library.Page))
{
    public const string Id = "UF0009";

    private const string Cleanup = "a cleanup, which never runs unless it is disposed; put it in a 'using'";

    /// <summary>Whether the method returns a cleanup that it has not registered anywhere.</summary>
    internal static bool MakesCleanup(IMethodSymbol method) =>
        method.ContainingType.IsOurs("Resource") && method.OriginalDefinition.ReturnType is INamedTypeSymbol made && made.IsDisposable();

    protected override void Register(CompilationStartAnalysisContext context)
    {
        context.RegisterOperationAction(CheckStatement, OperationKind.ExpressionStatement);
        context.RegisterOperationAction(CheckLocal, OperationKind.VariableDeclarator);
    }

    private static string? Product(IMethodSymbol method) => method.OriginalDefinition.ReturnType switch
    {
        _ when method.IsGeneratedGuard() => "a guarded object, and leaves the one that it was given unguarded; use what it returns",
        _ when !method.IsOurs() => null,
        _ when MakesCleanup(method) => Cleanup,
        var made when made.IsPolicy() => "a new policy, and changes no other; use what it returns",
        { TypeKind: TypeKind.Delegate } => "a new delegate, and neither calls nor changes the one that it was given; use what it returns",
        { Name: "DecisionTable" or "Meta" or "Retry" } made => $"a new {made.Name}, and changes no other; use what it returns",
        _ => null,
    };

    private void CheckStatement(OperationAnalysisContext context)
    {
        var statement = (IExpressionStatementOperation)context.Operation;
        if (statement.Operation.Bare() is IInvocationOperation { TargetMethod: var method }
            && Product(method) is { } product
            && !statement.IsExpectedToThrow())
        {
            context.ReportDiagnostic(At(statement.Operation.Syntax.GetLocation(), method.Name, product));
        }
    }

    private void CheckLocal(OperationAnalysisContext context)
    {
        if (context.Operation is IVariableDeclaratorOperation { Symbol: { IsUsing: false } local, Initializer.Value: var value }
            && value.Bare() is IInvocationOperation { TargetMethod: var method }
            && MakesCleanup(method)
            && local.References(value).All(mention => mention.Parent is IPropertyReferenceOperation { Property.Name: "Value" }))
        {
            context.ReportDiagnostic(At(value.Syntax.GetLocation(), method.Name, Cleanup));
        }
    }
}
