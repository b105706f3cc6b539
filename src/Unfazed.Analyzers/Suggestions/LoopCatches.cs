using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;
using Unfazed.Analyzers.Usage;

namespace Unfazed.Analyzers.Suggestions;

/// <summary>The catch clauses of a keep-going loop: any that only rethrow, and then one that handles.</summary>
/// <param name="Handler">The last clause.</param>
/// <param name="Included">The types to name in <c>For</c>.</param>
/// <param name="Excluded">The types that are rethrown, or that the filter leaves out.</param>
/// <param name="Filter">Any other <c>when</c> condition of the last clause.</param>
/// <param name="Cancelled">The <c>token.IsCancellationRequested</c> under which a cancellation is not handled.</param>
internal sealed record LoopCatches(
    CatchClauseSyntax Handler,
    IReadOnlyList<ITypeSymbol> Included,
    IReadOnlyList<ITypeSymbol> Excluded,
    ExpressionSyntax? Filter,
    SyntaxNode? Cancelled)
{
    /// <summary>Null if no policy matches the same exceptions.</summary>
    public static LoopCatches? Of(TryStatementSyntax statement, ILocalSymbol item, SemanticModel model)
    {
        var clauses = statement.Catches.Select(clause => model.GetOperation(clause)).OfType<ICatchClauseOperation>().ToList();

        // A policy is made before the loop, where there is no item yet.
        if (clauses.Count != statement.Catches.Count
            || clauses.SelectMany(clause => clause.Filter?.DescendantsAndSelf() ?? []).Any(use => item.Is(use.Variable())))
        {
            return null;
        }

        var handler = statement.Catches.Last();
        var cancelled = SparedCancellation(clauses[clauses.Count - 1]);
        if ((cancelled is null ? CatchPolicy.Of(handler, model) : CatchPolicy.OfType(handler, model)) is not { } policy)
        {
            return null;
        }

        List<ITypeSymbol> excluded = policy.Excluded is null ? [] : [policy.Excluded];
        foreach (var clause in clauses.Take(clauses.Count - 1))
        {
            if (clause.Handler.Operations is not [IThrowOperation { Exception: null }])
            {
                return null;
            }

            if (clause.Filter is null)
            {
                excluded.Add(clause.ExceptionType);
            }
            else if (cancelled is null && clause.ExceptionType.IsCancellation() && IsTokenCheck(clause.Filter))
            {
                cancelled = clause.Filter.Syntax;
            }
            else
            {
                return null;
            }
        }

        var included = policy.Included.Where(type => !type.SelfAndBases().Any(parent => excluded.Any(parent.Is))).ToList();
        return new(handler, included, excluded, policy.Filter, cancelled);
    }

    // The filter that UF0102 adds: e is not OperationCanceledException || !token.IsCancellationRequested.
    private static SyntaxNode? SparedCancellation(ICatchClauseOperation clause) =>
        clause.Filter is IBinaryOperation
        {
            OperatorKind: BinaryOperatorKind.ConditionalOr,
            LeftOperand: IIsPatternOperation { Pattern: INegatedPatternOperation { Pattern: ITypePatternOperation pattern } } test,
            RightOperand: IUnaryOperation { OperatorKind: UnaryOperatorKind.Not, Operand: var check },
        }
        && clause.Locals.Any(caught => caught.Is(test.Value.Variable()))
        && pattern.MatchedType.IsCancellation()
        && IsTokenCheck(check)
            ? check.Syntax
            : null;

    // On a plain variable, so that it cannot throw.
    private static bool IsTokenCheck(IOperation condition) =>
        condition is IPropertyReferenceOperation { Property.Name: nameof(CancellationToken.IsCancellationRequested), Instance: var token }
        && token.Variable() is not null
        && token!.Type.IsToken();
}
