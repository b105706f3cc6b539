using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;
using Unfazed.Analyzers.Usage;

namespace Unfazed.Analyzers.Rewriting;

/// <summary>Writes the block of a <c>try</c> or a <c>catch</c> as the shortest delegate that does the same.</summary>
internal sealed class LambdaWriter(Layout layout, SemanticModel model)
{
    // Longer work reads better in a loop or a try than as an argument.
    private const int MaxWorkLines = 10;

    // A handler is read before the work that it handles, so it must not bury that.
    private const int MaxHandlerLines = 5;

    public static bool IsShort(TryStatementSyntax statement) =>
        Layout.CountLines(statement.Block.ToString()) <= MaxWorkLines
        && statement.Catches.All(clause => Layout.CountLines(clause.Block.ToString()) <= MaxHandlerLines);

    /// <summary>The one expression that the block consists of, if a lambda can have it for its body.</summary>
    public ExpressionSyntax? OnlyExpression(BlockSyntax block) =>
        block.Statements is [ExpressionStatementSyntax { Expression: var only }, ..] and ([_] or [_, ContinueStatementSyntax])
        && Layout.CommentsIn(block).All(comment => only.Span.Contains(comment.Span))

        // A task that the block stores must not become the lambda's value.
        && !model.GetTypeInfo(only).Type.IsAwaitable()
            ? only
            : null;

    /// <summary>The name of the method that the block only hands <paramref name="arguments"/> to, if it can stand for the lambda.</summary>
    public string? MethodGroup(BlockSyntax block, params ISymbol[] arguments)
    {
        var only = OnlyExpression(block);
        if (((only as AwaitExpressionSyntax)?.Expression ?? only) is not InvocationExpressionSyntax syntax
            || model.GetOperation(syntax) is not IInvocationOperation { TargetMethod: var method } call)
        {
            return null;
        }

        // Any other receiver would be read once, and outside the policy. A conditional or partial method has no delegate.
        bool hasDelegate = call.Instance is null or IInstanceReferenceOperation
            && method is { IsExtensionMethod: false, IsGenericMethod: false, IsPartialDefinition: false }
            && !method.HasAttribute("ConditionalAttribute")
            && model.GetMemberGroup(syntax.Expression).Length == 1;
        bool givesNoValue = only is AwaitExpressionSyntax
            ? method.ReturnType is INamedTypeSymbol { Name: "Task" or "ValueTask", Arity: 0 }
            : method is { ReturnsVoid: true, IsAsync: false };
        return hasDelegate
            && givesNoValue
            && method.Parameters.All(parameter => parameter.RefKind == RefKind.None)
            && call.Arguments.Select(argument => argument.Value.Variable()).SequenceEqual(arguments, SymbolEqualityComparer.Default)
                ? syntax.Expression.ToString()
                : null;
    }

    /// <summary>A line at <paramref name="depth"/> that has the lambda's body between two texts, and any lines that it needs.</summary>
    public string Write(string upToArrow, BlockSyntax block, string after, int depth)
    {
        if (OnlyExpression(block) is { } only)
        {
            string inline = $"{upToArrow} {only}{after}";
            return Layout.CountLines(inline) == 1 && layout.IsNarrow(inline, depth)
                ? inline
                : upToArrow + layout.Line(depth + 1) + layout.Move(only, only.SpanStart, depth + 1) + after;
        }

        var continues = model.AnalyzeControlFlow(block)!.ExitPoints.OfType<ContinueStatementSyntax>();
        var body = block.ReplaceNodes(continues, (old, _) => SyntaxFactory.ReturnStatement().WithTriviaFrom(old));
        string text = layout.Move(body, block.SpanStart, depth);
        return upToArrow + (Layout.CountLines(text) == 1 ? " " : layout.Line(depth)) + text + after;
    }
}
