using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;
using Unfazed.Analyzers.Rewriting;
using Unfazed.Analyzers.Usage;

namespace Unfazed.Analyzers.Suggestions;

/// <summary>A short loop around one <c>try</c> that logs and goes on, and that a pipeline can replace.</summary>
/// <param name="Syntax">The loop.</param>
/// <param name="Item">Its variable.</param>
/// <param name="Source">The sequence, without any <c>ConfigureAwait</c>.</param>
/// <param name="Work">The block of the <c>try</c>.</param>
/// <param name="Policy">What is caught.</param>
/// <param name="Awaiting">How the loop awaits.</param>
/// <param name="Token">The token by which the pipeline is to tell cancellation from a timeout.</param>
internal sealed record KeepGoingLoop(
    ForEachStatementSyntax Syntax,
    ILocalSymbol Item,
    ExpressionSyntax Source,
    BlockSyntax Work,
    CatchPolicy Policy,
    Awaiting Awaiting,
    SyntaxNode? Token)
{
    /// <summary>Null for any other loop.</summary>
    public static KeepGoingLoop? Of(ForEachStatementSyntax loop, SemanticModel model)
    {
        var only = loop.Statement is BlockSyntax { Statements: [var statement] } ? statement : loop.Statement;
        if (only is not TryStatementSyntax { Finally: null, Catches.Count: > 0 } attempt
            || !LambdaWriter.IsShort(attempt)
            || loop.ContainsDiagnostics
            || loop.DescendantTrivia(loop.Span).Any(trivia => trivia.IsDirective)
            || model.GetOperation(loop) is not IForEachLoopOperation operation
            || model.GetDeclaredSymbol(loop) is not { } item
            || LoopCatches.Of(attempt, item, model) is not var (policy, spared)
            || model.GetOperation(policy.Clause.Block) is not { } handler
            || !LogsAndGoesOn(handler)
            || (policy.Passing.Any() && !operation.CanSafelyThrow()))
        {
            return null;
        }

        bool cancellationPasses = policy.Passing.Any(CancellationTypes.IsCancellation);
        var token = cancellationPasses ? spared ?? OnlyToken(operation, model.GetOperation(attempt)!) : null;
        return LoopSource.Of(operation, item) is { } source
            && model.AnalyzeControlFlow(attempt)!.ExitPoints.All(exit => exit is ContinueStatementSyntax)
            && !operation.Body.OwnDescendants().Any(inner => inner is IReturnOperation or IInvalidOperation)
            && LambdaBody.CanTakeOver(attempt, model)
            && LoopAwaits.Of(operation) is { } awaiting
                ? new(loop, item, source, attempt.Block, policy, awaiting, token?.Syntax)
                : null;
    }

    // A pipeline's onFailure is synchronous.
    private static bool LogsAndGoesOn(IOperation handler) =>
        handler.OwnDescendants().OfType<IInvocationOperation>().Any(Handlers.Logs)
        && !Handlers.Throws(handler)
        && !handler.OwnDescendants().Any(LambdaBody.Awaits);

    // The token from outside that can cancel the work, if there is just one.
    private static IOperation? OnlyToken(IForEachLoopOperation loop, IOperation attempt) => attempt.OwnDescendants()
        .Where(use => use is IParameterReferenceOperation or ILocalReferenceOperation && use.Type.IsToken())
        .Where(use => !use.Variable()!.DeclaringSyntaxReferences.Any(declared => loop.Syntax.Span.Contains(declared.Span)))
        .Where(use => SwallowedCancellation.Cancels(use, attempt))
        .GroupBy(Operations.Variable, SymbolEqualityComparer.Default)
        .ToList() is [var uses]
            ? uses.First()
            : null;
}
