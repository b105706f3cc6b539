using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;
using Unfazed.Analyzers.Usage;

namespace Unfazed.Analyzers.Suggestions;

/// <summary>Decides whether a catch clause hides a cancellation that its method's caller asked for.</summary>
internal static class SwallowedCancellation
{
    /// <summary>The parameter whose cancellation is swallowed; null if there is none, or the code shows any thought for it.</summary>
    public static IParameterSymbol? TokenOf(ICatchClauseOperation clause)
    {
        if (clause is not { Filter: null, Parent: ITryOperation attempt }
            || !clause.ExceptionType.IsBaseOfCancellation()
            || attempt.Catches.First(other => CatchesCancellation(other) && (other.Filter is null || MentionsCancellation(other))) != clause
            || Handlers.Throws(clause.Handler)
            || MentionsCancellation(clause)
            || PassesExceptionOn(clause))
        {
            return null;
        }

        if (clause.SemanticModel!.GetEnclosingSymbol(clause.Syntax.SpanStart) is not IMethodSymbol method || !attempt.CanSafelyThrow())
        {
            return null;
        }

        // Where the method goes on to throw, the cancellation would take the place of that failure.
        var after = Cleanups(attempt).Concat(Following(clause)).Where(operation => !IsWithinTry(operation, attempt)).ToList();
        return after.Any(IsTokenCheck) || after.Any(Handlers.IsThrow) ? null : method.Parameters.FirstOrDefault(token =>
            token.Type.IsToken()
            && attempt.Body.OwnDescendants().Any(use => token.Is(use.Variable()) && Cancels(use, attempt))
            && !after.Any(use => token.Is(use.Variable()) && Cancels(use, attempt.OwnAncestors().Last())));
    }

    /// <summary>Whether a cancellation can skip the clause's block and all that follows it, and leave nothing undone.</summary>
    public static bool CanBeSkipped(ICatchClauseOperation clause) =>
        !clause.Handler.OwnDescendants().Concat(Following(clause).Except(Cleanups((ITryOperation)clause.Parent!))).Any(Effects.Has)
        && OuterCatchAlls(clause).All(CanBeSkipped);

    /// <summary>The clauses that would get the cancellation instead, and deal with it as with a failure.</summary>
    private static IEnumerable<ICatchClauseOperation> OuterCatchAlls(ICatchClauseOperation clause) => clause.Parent!.OwnAncestors()
        .OfType<ITryOperation>()
        .SelectMany(outer => outer.Catches.TakeWhile(other => !MentionsCancellation(other)))
        .Where(other => other.ExceptionType.IsBaseOfCancellation());

    private static bool CatchesCancellation(ICatchClauseOperation clause) =>
        clause.ExceptionType.IsBaseOfCancellation() || clause.ExceptionType.IsAnyCancellation();

    private static bool MentionsCancellation(ICatchClauseOperation clause) =>
        clause.ExceptionType.IsAnyCancellation()
        || clause.Descendants().Any(operation => operation switch
        {
            IIsTypeOperation test => test.TypeOperand.IsAnyCancellation(),
            IPatternOperation pattern => pattern.NarrowedType.IsAnyCancellation(),
            IConversionOperation { IsTryCast: true } cast => cast.Type.IsAnyCancellation(),
            _ => IsTokenCheck(operation) || (operation is IParameterReferenceOperation && operation.Type.IsToken()),
        });

    // To a TaskCompletionSource, a result or a list of errors, whose reader can still tell what it is.
    private static bool PassesExceptionOn(ICatchClauseOperation clause) => clause.Handler.Descendants().Any(use =>
        clause.Locals.Any(caught => caught.Is(use.Variable()))
        && !use.IsInLogCall()
        && use.Parent is not (IPropertyReferenceOperation or IInvocationOperation or IInterpolationOperation));

    private static bool IsTokenCheck(IOperation operation) => operation
        is IPropertyReferenceOperation { Property.Name: nameof(CancellationToken.IsCancellationRequested) }
        or IInvocationOperation { TargetMethod.Name: nameof(CancellationToken.ThrowIfCancellationRequested) };

    /// <summary>The finally blocks that run however the statement ends.</summary>
    private static IEnumerable<IOperation> Cleanups(ITryOperation attempt) => attempt.OwnAncestors().Prepend(attempt)
        .OfType<ITryOperation>()
        .SelectMany(each => each.Finally?.OwnDescendants() ?? []);

    /// <summary>What may run once the clause has, unless it returns: all that comes later, and the next turn of a loop.</summary>
    private static IEnumerable<IOperation> Following(ICatchClauseOperation clause)
    {
        var flow = clause.SemanticModel.AnalyzeControlFlow((StatementSyntax)clause.Handler.Syntax)!;
        if (!flow.EndPointIsReachable && flow.ExitPoints.All(exit => exit is ReturnStatementSyntax or YieldStatementSyntax))
        {
            return [];
        }

        int start = clause.OwnAncestors().OfType<ILoopOperation>().LastOrDefault()?.Syntax.SpanStart ?? clause.Parent!.Syntax.Span.End;
        return clause.OwnAncestors().Last().OwnDescendants().Where(operation => operation.Syntax.SpanStart >= start);
    }

    private static bool IsWithinTry(IOperation operation, ITryOperation attempt) =>
        attempt.Syntax.Span.Contains(operation.Syntax.Span) && attempt.Finally?.Syntax.Span.Contains(operation.Syntax.Span) != true;

    /// <summary>Whether this use of a token throws an OperationCanceledException that gets as far as the boundary.</summary>
    public static bool Cancels(IOperation use, IOperation boundary)
    {
        var call = use.Parent switch
        {
            IInvocationOperation check when IsTokenCheck(check) => check,
            IArgumentOperation { Parent: IInvocationOperation taker, Parameter.OriginalDefinition.Type: var type } when type.IsToken() =>
                taker,
            _ => null,
        };
        return call is not null
            && call.TargetMethod.ContainingType.Name != nameof(CancellationTokenSource)
            && (!IsDeferred(call.Type) || IsAwaited(call))
            && !use.Ancestors().TakeWhile(parent => parent != boundary).Any(IsBodyOfSwallowingTry);

        bool IsBodyOfSwallowingTry(IOperation block) =>
            block.Parent is ITryOperation inner && inner != boundary && inner.Body == block
            && inner.Catches.FirstOrDefault(CatchesCancellation) is { } first
            && (first.Filter is null || first.ExceptionType.IsAnyCancellation())
            && !Handlers.Throws(first.Handler);
    }

    private static bool IsDeferred(ITypeSymbol? type) => type is not null
        && (type.IsAwaitable()
            || !type.GetMembers("GetAsyncEnumerator").IsEmpty
            || type.AllInterfaces.Any(contract => contract.Name == "IAsyncEnumerable"));

    // Wait and Result wrap a cancellation in an AggregateException, and WhenAny and ContinueWith do not throw it.
    private static bool IsAwaited(IOperation task) => task.Parent switch
    {
        IAwaitOperation or IForEachLoopOperation or IInvocationOperation { TargetMethod.Name: "GetResult" } => true,
        IInvocationOperation { TargetMethod.Name: nameof(Task.WhenAny) or nameof(Task.ContinueWith) } => false,
        IInvocationOperation { TargetMethod.Name: nameof(Task.ConfigureAwait) } call =>
            call.Arguments.Last().Value.Type?.SpecialType == SpecialType.System_Boolean && IsAwaited(call),
        IInvocationOperation or IArgumentOperation or IConversionOperation or ICollectionExpressionOperation => IsAwaited(task.Parent),
        _ => false,
    };
}
