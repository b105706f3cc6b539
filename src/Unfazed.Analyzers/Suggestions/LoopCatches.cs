using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;
using Unfazed.Analyzers.Rewriting;
using Unfazed.Analyzers.Usage;

namespace Unfazed.Analyzers.Suggestions;

/// <summary>The catch clauses of a keep-going loop: any that only rethrow, and then one that handles.</summary>
/// <param name="Policy">What the last clause handles, less what the others rethrow.</param>
/// <param name="Token">The token under whose cancellation they handle none.</param>
internal sealed record LoopCatches(CatchPolicy Policy, IOperation? Token)
{
    // With more, a policy is harder to read than the clauses.
    private const int MaxExcluded = 1;

    /// <summary>Null if no policy can stand for them.</summary>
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

        List<ITypeSymbol> excluded = [.. policy.Excluded];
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
            else if (cancelled is null && clause.ExceptionType.IsCancellation() && CheckedToken(clause.Filter) is { } token)
            {
                cancelled = token;
            }
            else
            {
                return null;
            }
        }

        // To rethrow what the last clause would not catch changes nothing.
        excluded.RemoveAll(type => !type.SelfAndBases().Any(policy.Caught.Is));
        return excluded.Count > MaxExcluded || (cancelled is not null && policy.Caught.IsAnyCancellation())
            ? null
            : new(policy with { Excluded = excluded }, cancelled);
    }

    // The filter that UF0102 adds: e is not OperationCanceledException || !token.IsCancellationRequested.
    private static IOperation? SparedCancellation(ICatchClauseOperation clause) =>
        clause.Filter is IBinaryOperation
        {
            OperatorKind: BinaryOperatorKind.ConditionalOr,
            LeftOperand: IIsPatternOperation { Pattern: INegatedPatternOperation { Pattern: ITypePatternOperation pattern } } test,
            RightOperand: IUnaryOperation { OperatorKind: UnaryOperatorKind.Not, Operand: var check },
        }
        && clause.Locals.Any(caught => caught.Is(test.Value.Variable()))
        && pattern.MatchedType.IsCancellation()
            ? CheckedToken(check)
            : null;

    // On a plain variable, so that it cannot throw.
    private static IOperation? CheckedToken(IOperation condition) =>
        condition is IPropertyReferenceOperation { Property.Name: nameof(CancellationToken.IsCancellationRequested), Instance: var token }
        && token.Variable() is not null
        && token!.Type.IsToken()
            ? token
            : null;
}
