using System.Composition;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CodeFixes;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Unfazed.Analyzers.Rewriting;
using Unfazed.Analyzers.Usage;

namespace Unfazed.CodeFixes;

/// <summary>Reads a lazy sequence while its guard is still in force.</summary>
[ExportCodeFixProvider(LanguageNames.CSharp)]
[Shared]
public sealed class ToListFix() : CheckedFix([EscapingSequenceAnalyzer.Id, LazyValueAnalyzer.Id], "Read it here with ToList")
{
    private protected override IEnumerable<Edit> Propose(SyntaxNode node, SemanticModel model)
    {
        if (!model.GetTypeInfo(node).Type.IsOrImplements(SpecialType.System_Collections_Generic_IEnumerable_T))
        {
            yield break;
        }

        // Result<List<T>> is no Result<IEnumerable<T>>, so the second keeps the type for code that names it.
        foreach (string call in new[] { ".ToList()", ".ToList().AsEnumerable()" })
        {
            yield return Append(node, call);
            yield return ImportLinq(Append(node, call), node.SyntaxTree);
        }
    }

    private static Edit Append(SyntaxNode sequence, string call) => sequence is QueryExpressionSyntax
        ? new Edit().Insert(sequence.SpanStart, "(").Insert(sequence.Span.End, ")" + call)
        : new Edit().Insert(sequence.Span.End, call);

    private static Edit ImportLinq(Edit edit, SyntaxTree tree)
    {
        var file = (CompilationUnitSyntax)tree.GetRoot();
        int position = file.Usings.LastOrDefault()?.FullSpan.End ?? file.Externs.LastOrDefault()?.FullSpan.End ?? 0;
        return edit.Insert(position, "using System.Linq;" + Layout.NewLine(tree.GetText()));
    }
}
