using System.Composition;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CodeFixes;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Unfazed.Analyzers.Suggestions;

namespace Unfazed.CodeFixes;

/// <summary>Replaces a keep-going loop with a pipeline that catches the same exceptions and makes the same log call.</summary>
[ExportCodeFixProvider(LanguageNames.CSharp)]
[Shared]
public sealed class PipelineFix() : CheckedFix(KeepGoingLoopAnalyzer.Id, "Use a pipeline")
{
    private protected override IEnumerable<Edit> Propose(SyntaxNode node, SemanticModel model)
    {
        if (node is not ForEachStatementSyntax syntax || KeepGoingLoop.Of(syntax, model) is not { } loop)
        {
            yield break;
        }

        var writer = new PipelineWriter(loop, model);
        if (LibraryImport.IsAt(node, model))
        {
            yield return new Edit().Replace(node.Span, writer.WithImport());
        }
        else if (!LibraryImport.WouldClash(model))
        {
            yield return LibraryImport.Add(node, model).Replace(node.Span, writer.WithImport());
        }

        yield return new Edit().Replace(node.Span, writer.WithFullNames());
    }
}
