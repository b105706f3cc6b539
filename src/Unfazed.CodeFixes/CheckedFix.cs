using System.Collections.Immutable;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CodeActions;
using Microsoft.CodeAnalysis.CodeFixes;

namespace Unfazed.CodeFixes;

/// <summary>A fix that proposes edits and offers, for each title, the first that brings no new error or warning.</summary>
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
        var site = await FixSite.AtAsync(context.Document, context.Span, context.CancellationToken).ConfigureAwait(false);
        foreach (var ways in Propose(site.Node, site.Model).GroupBy(edit => edit.TitleOfChange))
        {
            if (await site.TryAsync(ways, Accepts, context.CancellationToken).ConfigureAwait(false) is var (document, _))
            {
                // The key is what links an action to fix-all.
                string? key = ways.Key is null ? FixableDiagnosticIds[0] : null;
                context.RegisterCodeFix(CodeAction.Create(ways.Key ?? title, _ => Task.FromResult(document), key), context.Diagnostics);
            }
        }
    }

    /// <summary>A title that names each change of behaviour; null if there is none.</summary>
    private protected static string? TitleWith(string action, params string?[] changes) =>
        changes.OfType<string>().ToList() is [.., var last] named
            ? $"{string.Join(", ", named.Take(named.Count - 1).Prepend(action))}, and {last}"
            : null;

    /// <summary>Ways to fix the reported node, best first. None if an earlier fix has already dealt with it.</summary>
    private protected abstract IEnumerable<Edit> Propose(SyntaxNode node, SemanticModel model);

    /// <summary>A further test of the reported node once it is edited, for faults that the compiler does not see.</summary>
    private protected virtual bool Accepts(SyntaxNode node, SemanticModel model) => true;

    // One at a time and inner ones first, since fixes nest and share calls. One fix can also make another possible.
    private async Task<Document?> FixAllAsync(FixAllContext context, Document document, ImmutableArray<Diagnostic> diagnostics)
    {
        var open = diagnostics.Select(found => found.Location.SourceSpan).OrderByDescending(span => span.Start).ToList();
        for (int left = int.MaxValue; open.Count < left;)
        {
            left = open.Count;
            for (int i = 0; i < open.Count; i++)
            {
                var site = await FixSite.AtAsync(document, open[i], context.CancellationToken).ConfigureAwait(false);
                var ways = Propose(site.Node, site.Model).Where(way => way.TitleOfChange is null);
                if (await site.TryAsync(ways, Accepts, context.CancellationToken).ConfigureAwait(false) is var (changed, edit))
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
