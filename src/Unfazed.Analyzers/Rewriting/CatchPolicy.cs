using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;
using Unfazed.Analyzers.Usage;

namespace Unfazed.Analyzers.Rewriting;

/// <summary>The For and Except calls with which a policy matches what a catch clause does, but for <see cref="Passing"/>.</summary>
/// <param name="Clause">The clause.</param>
/// <param name="Caught">The type that it names.</param>
/// <param name="Excluded">The types that it leaves out, such as the X of <c>when (e is not X)</c>.</param>
/// <param name="Filter">Any other <c>when</c> condition.</param>
/// <param name="Model">The clause's model.</param>
internal sealed record CatchPolicy(
    CatchClauseSyntax Clause, ITypeSymbol Caught, IReadOnlyList<ITypeSymbol> Excluded, ExpressionSyntax? Filter, SemanticModel Model)
{
    private static readonly string[] Interruptions =
        ["System.OperationCanceledException", "System.OutOfMemoryException", "System.Threading.ThreadInterruptedException"];

    /// <summary>What the clause catches and the policy does not, since it is no failure.</summary>
    public IEnumerable<ITypeSymbol> Passing => Interruptions
        .Select(Model.Compilation.GetTypeByMetadataName)
        .OfType<ITypeSymbol>()
        .Where(type => type.BaseType.SelfAndBases().Any(Caught.Is) && !type.SelfAndBases().Any(parent => Excluded.Any(parent.Is)));

    /// <summary>The name that a handler gives the exception.</summary>
    public string Variable => Clause.Declaration?.Identifier.Text is { Length: > 0 } name
        ? name
        : Names.Unused(Clause.Parent!.Parent is BlockSyntax { Parent: ForEachStatementSyntax loop } ? loop : Clause.Parent, "_", "error");

    /// <summary>Null if no policy can stand for the clause.</summary>
    public static CatchPolicy? Of(CatchClauseSyntax clause, SemanticModel model)
    {
        var policy = OfType(clause, model);
        if (policy is null || clause.Filter?.FilterExpression is not { } filter)
        {
            return policy;
        }

        if (ExcludedBy(clause, model) is { } excluded)
        {
            return policy with { Excluded = [excluded] };
        }

        // A predicate never sees cancellation, keeps its variables to itself, and ends the search if it throws.
        bool filterFits = !policy.Passing.Any()
            && clause == ((TryStatementSyntax)clause.Parent!).Catches.Last()
            && !model.AnalyzeDataFlow(filter)!.DataFlowsOut.Any();
        return filterFits ? policy with { Filter = filter } : null;
    }

    /// <summary>The policy for the clause as if it had no filter.</summary>
    public static CatchPolicy? OfType(CatchClauseSyntax clause, SemanticModel model)
    {
        var caught = clause.Declaration is { } declaration
            ? model.GetTypeInfo(declaration.Type).Type
            : model.Compilation.GetTypeByMetadataName("System.Exception");
        return caught?.TypeKind == TypeKind.Class && (IsAnyException(caught) || !NeedsCaughtType(clause, model))
            ? new(clause, caught, Excluded: [], Filter: null, model)
            : null;
    }

    /// <summary>What a fix's title says of the types that are no longer caught; null if there are none.</summary>
    public static string? Describe(IEnumerable<ITypeSymbol> passing) => passing.FirstOrDefault() switch
    {
        null => null,
        { Name: nameof(OperationCanceledException) } => "let cancellation pass",
        var type => $"let {type.Name} pass",
    };

    /// <summary>The calls that narrow a policy which handles every failure.</summary>
    public string Narrowing() =>
        (IsAnyException(Caught) ? "" : $".For<{Name(Caught)}>({(Filter is null ? "" : $"{Variable} => {Filter}")})")
        + string.Concat(Excluded.Select(type => $".Except<{Name(type)}>()"));

    private static bool IsAnyException(ITypeSymbol? type) => type is { Name: nameof(Exception) or nameof(Object) } && type.IsIn("System");

    // A handler is given an Exception, so one that relies on the caught type, if only to choose an overload, would need a cast.
    private static bool NeedsCaughtType(CatchClauseSyntax clause, SemanticModel model) =>
        model.GetDeclaredSymbol(clause.Declaration!) is { } caught
        && model.GetOperation(clause.Block)?.Descendants().Any(use => caught.Is(use.Variable()) && !SuitsAnyException(use)) == true;

    private static bool SuitsAnyException(IOperation use) => use.Parent switch
    {
        IConversionOperation { IsImplicit: true, OperatorMethod: null } conversion => IsAnyException(conversion.Type),
        IPropertyReferenceOperation { Property: var property } =>
            property is { Name: nameof(Exception.Message), IsOverride: true } || IsAnyException(property.ContainingType),
        IInvocationOperation { TargetMethod: { Name: nameof(ToString) or nameof(GetType), Parameters: [] } } => true,
        var parent => parent is IInterpolationOperation,
    };

    private static ITypeSymbol? ExcludedBy(CatchClauseSyntax clause, SemanticModel model) =>
        clause.Filter?.FilterExpression is IsPatternExpressionSyntax { Pattern: UnaryPatternSyntax negation } test
        && test.Expression.ToString() == clause.Declaration?.Identifier.Text
        && ((negation.Pattern as ConstantPatternSyntax)?.Expression ?? (negation.Pattern as TypePatternSyntax)?.Type) is { } name
        && model.GetSymbolInfo(name).Symbol is INamedTypeSymbol { TypeKind: TypeKind.Class, BaseType: not null } type
            ? type
            : null;

    private string Name(ITypeSymbol type) => type.ToMinimalDisplayString(Model, Clause.SpanStart);
}
