using System.Composition;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CodeFixes;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;
using Microsoft.CodeAnalysis.Text;
using Unfazed.Analyzers.Rewriting;
using Unfazed.Analyzers.Usage;

namespace Unfazed.CodeFixes;

/// <summary>Turns a chunk action that answers with Results into <c>InChunks</c>, <c>Bind</c> and <c>Run</c>.</summary>
[ExportCodeFixProvider(LanguageNames.CSharp)]
[Shared]
public sealed class BindChunksFix() : CheckedFix(DroppedResultsAnalyzer.Id, "Use InChunks with Bind")
{
    private protected override IEnumerable<Edit> Propose(SyntaxNode node, SemanticModel model)
    {
        // InChunks takes no clock, and the run's own would also drive everything else.
        if (AsyncCalls.ArgumentsAround(node, model).FirstOrDefault(IsChunkAction) is not { Parent: IInvocationOperation call } action
            || call.Syntax is not InvocationExpressionSyntax { Expression: MemberAccessExpressionSyntax access }
            || action.Syntax is not ArgumentSyntax { Expression: var work }
            || Given(call, "timeProvider").Any()
            || Layout.CommentsIn(call.Syntax).Any(comment => comment.SpanStart > access.Span.End && !work.Span.Contains(comment.Span)))
        {
            yield break;
        }

        var text = model.SyntaxTree.GetText();
        bool startsLine = access.OperatorToken.GetPreviousToken().TrailingTrivia.ToString().Contains('\n');
        string dot = startsLine ? $"{Layout.NewLine(text)}{Layout.Indentation(text, access.OperatorToken.SpanStart)}." : ".";
        string chunks = Given(call, "size").Any()
            ? $"InChunks({string.Join(", ", Given(call, "size", "splitOnFailure", "maxWait"))}){dot}"
            : "";
        string concurrency = string.Concat(Given(call, "maxConcurrency").Select(argument => $", {argument}"));
        string run = $"{dot}{(call.Type.IsAwaitable() ? "RunAsync" : "Run")}({string.Concat(Given(call, "cancellationToken"))})";
        var bind = action.Parameter!.Callback()!.ReturnsVoid ? null : CallbackOfBindAsync(model);
        string start = $"{chunks}{(bind is null ? "Bind" : "BindAsync")}(";
        foreach (bool awaitsInside in new[] { false, true })
        {
            var edit = new Edit().Replace(TextSpan.FromBounds(access.Name.SpanStart, work.SpanStart), start);
            if (ReturnResults(edit, action) && (bind is null || AsyncDelegates.Reshape(edit, action, bind, awaitsInside)))
            {
                yield return edit.Replace(TextSpan.FromBounds(work.Span.End, call.Syntax.Span.End), $"{concurrency}){run}");
            }
        }
    }

    private static bool IsChunkAction(IArgumentOperation argument) =>
        argument.Parameter is { } parameter && DroppedResultsAnalyzer.TakesChunkAction(parameter);

    private static IMethodSymbol? CallbackOfBindAsync(SemanticModel model) =>
        model.Compilation.GetTypeByMetadataName("Unfazed.AsyncFailableChunks`1")?.GetMembers("BindAsync").OfType<IMethodSymbol>()
            .FirstOrDefault()?.Parameters[0].Callback();

    /// <summary>The arguments that the call writes out for these parameters, in the order of the names.</summary>
    private static IEnumerable<string> Given(IInvocationOperation call, params string[] names) =>
        from name in names
        from argument in call.Arguments
        where argument.Parameter?.Name == name && argument.ArgumentKind == ArgumentKind.Explicit
        let value = argument.Value.Syntax.FirstAncestorOrSelf<ArgumentSyntax>()!.Expression
        select name is "size" or "cancellationToken" ? value.ToString() : $"{name}: {value}";

    // Only a block's last statement can become its return with no change to what runs.
    private static bool ReturnResults(Edit edit, IArgumentOperation action)
    {
        if (DroppedResultsAnalyzer.Dropped(action).ToList() is not [var results])
        {
            return false;
        }

        if (results.Syntax.Parent is not ExpressionStatementSyntax statement)
        {
            return true;
        }

        edit.Insert(statement.SpanStart, "return ");
        return statement.Parent is BlockSyntax { Parent: AnonymousFunctionExpressionSyntax } body && body.Statements.Last() == statement;
    }
}
