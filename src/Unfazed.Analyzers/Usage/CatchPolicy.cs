using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Unfazed.Analyzers.Usage;

/// <summary>The For and Except calls with which a policy matches exactly what a catch clause does.</summary>
/// <param name="Included">The caught type, then the types that a policy lets pass unless they are named.</param>
/// <param name="Excluded">The X of <c>when (e is not X)</c>.</param>
/// <param name="Filter">Any other <c>when</c> condition.</param>
internal sealed record CatchPolicy(IReadOnlyList<ITypeSymbol> Included, ITypeSymbol? Excluded, ExpressionSyntax? Filter)
{
    private static readonly string[] Interruptions =
        ["System.OperationCanceledException", "System.OutOfMemoryException", "System.Threading.ThreadInterruptedException"];

    /// <summary>Null if no policy matches the same exceptions.</summary>
    public static CatchPolicy? Of(CatchClauseSyntax clause, SemanticModel model)
    {
        if (OfType(clause, model) is not { Included: var included })
        {
            return null;
        }

        var excluded = ExcludedBy(clause, model);
        var filter = excluded is null ? clause.Filter?.FilterExpression : null;
        var named = included.Skip(1).Where(type => !type.SelfAndBases().Any(excluded.Is)).ToList();

        // A predicate covers one type, keeps its variables to itself, and ends the search if it throws.
        bool filterFits = filter is null
            || (named.Count == 0
                && clause == ((TryStatementSyntax)clause.Parent!).Catches.Last()
                && !model.AnalyzeDataFlow(filter)!.DataFlowsOut.Any());
        return filterFits ? new([included[0], .. named], excluded, filter) : null;
    }

    /// <summary>The policy for the clause as if it had no filter.</summary>
    public static CatchPolicy? OfType(CatchClauseSyntax clause, SemanticModel model)
    {
        var caught = clause.Declaration is { } declaration
            ? model.GetTypeInfo(declaration.Type).Type
            : model.Compilation.GetTypeByMetadataName("System.Exception");
        if (caught?.TypeKind != TypeKind.Class)
        {
            return null;
        }

        var named = Interruptions
            .Select(model.Compilation.GetTypeByMetadataName)
            .OfType<ITypeSymbol>()
            .Where(type => type.BaseType.SelfAndBases().Any(caught.Is));
        return new([caught, .. named], Excluded: null, Filter: null);
    }

    private static ITypeSymbol? ExcludedBy(CatchClauseSyntax clause, SemanticModel model) =>
        clause.Filter?.FilterExpression is IsPatternExpressionSyntax { Pattern: UnaryPatternSyntax negation } test
        && test.Expression.ToString() == clause.Declaration?.Identifier.Text
        && ((negation.Pattern as ConstantPatternSyntax)?.Expression ?? (negation.Pattern as TypePatternSyntax)?.Type) is { } name
        && model.GetSymbolInfo(name).Symbol is INamedTypeSymbol { TypeKind: TypeKind.Class, BaseType: not null } type
            ? type
            : null;
}
