using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;
using Unfazed.Analyzers.Usage;

namespace Unfazed.Analyzers.Suggestions;

/// <summary>A loop around one <c>try</c> that logs and goes on, and that a pipeline can replace with no change in behaviour.</summary>
/// <param name="Syntax">The loop.</param>
/// <param name="Source">The sequence, without any <c>ConfigureAwait</c>.</param>
/// <param name="Work">The block of the <c>try</c>.</param>
/// <param name="Catches">What is caught.</param>
/// <param name="Awaiting">How the loop awaits.</param>
/// <param name="Continues">The statements that go on to the next item, and must return in a lambda.</param>
internal sealed record KeepGoingLoop(
    ForEachStatementSyntax Syntax,
    ExpressionSyntax Source,
    BlockSyntax Work,
    LoopCatches Catches,
    Awaiting Awaiting,
    IReadOnlyList<SyntaxNode> Continues)
{
    /// <summary>Null for any other loop.</summary>
    public static KeepGoingLoop? Of(ForEachStatementSyntax loop, SemanticModel model)
    {
        var only = loop.Statement is BlockSyntax { Statements: [var statement] } ? statement : loop.Statement;
        if (only is not TryStatementSyntax { Finally: null, Catches.Count: > 0 } attempt
            || loop.ContainsDiagnostics
            || loop.DescendantTrivia(loop.Span).Any(trivia => trivia.IsDirective)
            || model.GetOperation(loop) is not IForEachLoopOperation operation
            || model.GetDeclaredSymbol(loop) is not { } item
            || LoopCatches.Of(attempt, item, model) is not { } catches
            || model.GetOperation(catches.Handler.Block) is not { } handler
            || !LogsAndGoesOn(handler))
        {
            return null;
        }

        var source = SourceOf(operation);
        var exits = model.AnalyzeControlFlow(attempt)!.ExitPoints;
        return Yields(source.Type, item.Type, operation.IsAsynchronous)
            && !CanBeMutated(item)
            && exits.All(exit => exit is ContinueStatementSyntax)
            && !operation.Body.OwnDescendants().Any(inner => inner is IReturnOperation or IInvalidOperation)
            && LambdaBody.CanReachItsVariables(attempt, model)
            && LoopAwaits.Of(operation) is { } awaiting
                ? new(loop, (ExpressionSyntax)source.Syntax, attempt.Block, catches, awaiting, exits)
                : null;
    }

    // A pipeline's onFailure is synchronous.
    private static bool LogsAndGoesOn(IOperation handler) =>
        handler.OwnDescendants().OfType<IInvocationOperation>().Any(Handlers.Logs)
        && !Handlers.Throws(handler)
        && !handler.OwnDescendants().Any(LambdaBody.Awaits);

    private static IOperation SourceOf(IForEachLoopOperation loop)
    {
        var source = loop.Collection is IConversionOperation { IsImplicit: true } conversion ? conversion.Operand : loop.Collection;
        return loop.IsAsynchronous && source is IInvocationOperation call && LoopAwaits.LeavesContext(call) ? call.Receiver()! : source;
    }

    // AsFailable must infer the variable's own type, which rules out a foreach that casts, and a type that is a sequence in two ways.
    private static bool Yields(ITypeSymbol? source, ITypeSymbol item, bool isAsync)
    {
        if (source is null)
        {
            return false;
        }

        var sequences = source.AllInterfaces.Append(source)
            .OfType<INamedTypeSymbol>()
            .Where(type => type.MetadataName is "IEnumerable`1" or "IAsyncEnumerable`1" && type.IsIn("System.Collections.Generic"))
            .ToList();
        return sequences.Count == 1
            && !source.IsRefLikeType
            && sequences[0].Name == (isAsync ? "IAsyncEnumerable" : "IEnumerable")
            && sequences[0].TypeArguments[0].Is(item);
    }

    // Each lambda gets its own copy of a struct.
    private static bool CanBeMutated(ILocalSymbol item) => item.IsRef
        || item.Type.IsRefLikeType
        || item.Type is { TypeKind: TypeKind.Struct, IsReadOnly: false } && !item.Type.IsTupleType && !item.Type.IsIn("System");
}
