using System.Composition;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CodeFixes;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Unfazed.Analyzers.Rewriting;
using Unfazed.Analyzers.Suggestions;

namespace Unfazed.CodeFixes;

/// <summary>Replaces a keep-going loop with a pipeline that makes the same log call, or whose policy logs.</summary>
[ExportCodeFixProvider(LanguageNames.CSharp)]
[Shared]
public sealed class PipelineFix() : CheckedFix(KeepGoingLoopAnalyzer.Id, Title)
{
    private const string Title = "Use a pipeline";

    private protected override IEnumerable<Edit> Propose(SyntaxNode node, SemanticModel model)
    {
        if (node is not ForEachStatementSyntax syntax || KeepGoingLoop.Of(syntax, model) is not { } loop)
        {
            yield break;
        }

        string? passing = CatchPolicy.Describe(loop.Policy.Passing);
        foreach (var (start, isImported) in LibraryImport.Choices(node, model))
        {
            var writer = new PipelineWriter(loop, model, isImported);
            if (writer.WithOwnLogCall() is { } keepingMessage)
            {
                yield return start().Replace(node.Span, keepingMessage).ChangingBehaviour(TitleWith(Title, passing));
            }

            if (writer.WithLoggingPolicy() is { } labelled)
            {
                string? title = TitleWith(Title, "log OnError.Log's message instead", passing);
                yield return start().Replace(node.Span, labelled).ChangingBehaviour(title);
            }
        }
    }
}
