using System.Composition;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CodeFixes;
using Unfazed.Analyzers.Rewriting;
using Unfazed.Analyzers.Usage;

namespace Unfazed.CodeFixes;

/// <summary>Says that an outcome is dropped on purpose.</summary>
[ExportCodeFixProvider(LanguageNames.CSharp)]
[Shared]
public sealed class DiscardFix() : CheckedFix(DroppedOutcomeAnalyzer.Id, "Discard it explicitly")
{
    private protected override IEnumerable<Edit> Propose(SyntaxNode node, SemanticModel model) =>
        Names.CanDiscard(node, model) ? [new Edit().Insert(node.SpanStart, "_ = ")] : [];
}
