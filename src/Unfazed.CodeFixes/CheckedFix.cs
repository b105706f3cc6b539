using System.Collections.Immutable;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CodeActions;
using Microsoft.CodeAnalysis.CodeFixes;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Text;

namespace Unfazed.CodeFixes;

/// <summary>A fix that proposes edits and offers the first that the compiler accepts with no new error or warning.</summary>
public abstract class CheckedFix(ImmutableArray<string> ids, string title) : CodeFixProvider
{
    protected CheckedFix(string id, string title)
        : this([id], title)
    {
    }

    public sealed override ImmutableArray<string> FixableDiagnosticIds { get; } = ids;

    public sealed override FixAllProvider GetFixAllProvider() => FixAllProvider.Create(FixAllAsync);

    public sealed override async Task RegisterCodeFixesAsync(CodeFixContext context)
    {
        if (await FixAsync(context.Document, context.Span, context.CancellationToken).ConfigureAwait(false) is var (document, _))
        {
            context.RegisterCodeFix(CodeAction.Create(title, _ => Task.FromResult(document), FixableDiagnosticIds[0]), context.Diagnostics);
        }
    }

    /// <summary>Ways to fix the reported node, best first. None if an earlier fix has already dealt with it.</summary>
    private protected abstract IEnumerable<Edit> Propose(SyntaxNode node, SemanticModel model);

    /// <summary>A further test of the reported node once it is edited, for faults that the compiler does not see.</summary>
    private protected virtual bool Accepts(SyntaxNode node, SemanticModel model) => true;

    private static List<string> Complaints(SemanticModel model, TextSpan span, CancellationToken token) =>
        [.. model.GetDiagnostics(span, token).Where(found => found.Severity >= DiagnosticSeverity.Warning).Select(found => found.Id)];

    private async Task<(Document Document, Edit Edit)?> FixAsync(Document document, TextSpan span, CancellationToken token)
    {
        var model = (await document.GetSemanticModelAsync(token).ConfigureAwait(false))!;
        var root = await model.SyntaxTree.GetRootAsync(token).ConfigureAwait(false);
        var text = await document.GetTextAsync(token).ConfigureAwait(false);
        var node = root.FindNode(span, getInnermostNodeForTie: true);

        // Top-level statements are all one method.
        var member = (node.FirstAncestorOrSelf<MemberDeclarationSyntax>(found => found is not GlobalStatementSyntax) ?? root).FullSpan;
        List<string>? before = null;
        foreach (var edit in Propose(node, model))
        {
            var changed = document.WithText(edit.ApplyTo(text));
            var changedModel = (await changed.GetSemanticModelAsync(token).ConfigureAwait(false))!;
            var known = new List<string>(before ??= Complaints(model, member, token));
            var changedRoot = await changedModel.SyntaxTree.GetRootAsync(token).ConfigureAwait(false);
            if (Complaints(changedModel, edit.Widen(member), token).All(known.Remove)
                && Accepts(changedRoot.FindToken(edit.Follow(span).Start).Parent!, changedModel))
            {
                return (changed, edit);
            }
        }

        return null;
    }

    // One at a time and inner ones first, since fixes nest and share calls. One fix can also make another possible.
    private async Task<Document?> FixAllAsync(FixAllContext context, Document document, ImmutableArray<Diagnostic> diagnostics)
    {
        var open = diagnostics.Select(found => found.Location.SourceSpan).OrderByDescending(span => span.Start).ToList();
        for (int left = int.MaxValue; open.Count < left;)
        {
            left = open.Count;
            for (int i = 0; i < open.Count; i++)
            {
                if (await FixAsync(document, open[i], context.CancellationToken).ConfigureAwait(false) is var (changed, edit))
                {
                    document = changed;
                    open.RemoveAt(i--);
                    open = open.ConvertAll(edit.Follow);
                }
            }
        }

        return document;
    }
}
