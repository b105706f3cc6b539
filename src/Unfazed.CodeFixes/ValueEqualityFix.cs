using System.Composition;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CodeFixes;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Unfazed.Analyzers;
using Unfazed.Analyzers.Rewriting;
using Unfazed.Analyzers.Usage;

namespace Unfazed.CodeFixes;

/// <summary>Marks a record with [ValueEquality], and makes it and the types around it partial for the generator.</summary>
[ExportCodeFixProvider(LanguageNames.CSharp)]
[Shared]
public sealed class ValueEqualityFix()
    : CheckedFix(RecordCollectionAnalyzer.Id, "Add [ValueEquality], which also makes ToString print the contents")
{
    private protected override IEnumerable<Edit> Propose(SyntaxNode node, SemanticModel model)
    {
        var types = node.AncestorsAndSelf().OfType<TypeDeclarationSyntax>();
        var text = node.SyntaxTree.GetText();
        string name = Names.Of("Unfazed.ValueEqualityAttribute", node, model);
        string indentation = Layout.Indentation(text, node.SpanStart);
        bool startsLine = text.Lines.GetLinePosition(node.SpanStart).Character == indentation.Length;
        string gap = startsLine ? Layout.NewLine(text) + indentation : " ";
        var edit = new Edit().Insert(node.SpanStart, $"[{name.Remove(name.Length - nameof(Attribute).Length)}]{gap}");
        foreach (var type in types.Where(type => !type.Modifiers.Any(SyntaxKind.PartialKeyword)))
        {
            edit.Insert(type.Keyword.SpanStart, "partial ");
        }

        return [edit];
    }

    // The generator's own reader knows which records it refuses.
    private protected override bool Accepts(SyntaxNode node, SemanticModel model)
    {
        List<Diagnostic> problems = [];
        return model.GetDeclaredSymbol(node) is INamedTypeSymbol record
            && new ValueTypeReader(record, model.Compilation, problems).Read() is not null
            && problems.Count == 0;
    }
}
