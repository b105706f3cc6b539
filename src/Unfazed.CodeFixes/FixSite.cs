using System.Collections.Immutable;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Diagnostics;
using Microsoft.CodeAnalysis.Text;
using Unfazed.Analyzers.Usage;

namespace Unfazed.CodeFixes;

/// <summary>A reported node, at which edits are tried against the compiler and the usage rules.</summary>
internal sealed class FixSite(Document document, TextSpan span, SyntaxNode node, SemanticModel model)
{
    private static readonly ImmutableArray<DiagnosticAnalyzer> Warners =
    [
        .. typeof(UsageAnalyzer).Assembly.GetTypes()
            .Where(type => type.IsSubclassOf(typeof(UsageAnalyzer)))
            .Select(type => (DiagnosticAnalyzer)Activator.CreateInstance(type))
            .Where(analyzer => analyzer.SupportedDiagnostics[0].DefaultSeverity >= DiagnosticSeverity.Warning),
    ];

    private List<string>? _complaints;

    public SyntaxNode Node => node;

    public SemanticModel Model => model;

    // Top-level statements are all one method.
    private TextSpan Member =>
        (node.FirstAncestorOrSelf<MemberDeclarationSyntax>(found => found is not GlobalStatementSyntax) ?? node.SyntaxTree.GetRoot())
        .FullSpan;

    public static async Task<FixSite> AtAsync(Document document, TextSpan span, CancellationToken token)
    {
        var model = (await document.GetSemanticModelAsync(token).ConfigureAwait(false))!;
        var root = await model.SyntaxTree.GetRootAsync(token).ConfigureAwait(false);
        return new(document, span, root.FindNode(span, getInnermostNodeForTie: true), model);
    }

    /// <summary>The first edit that gives the member no new error or warning, and whose node <paramref name="accepts"/> passes.</summary>
    public async Task<(Document Document, Edit Edit)?> TryAsync(
        IEnumerable<Edit> edits, Func<SyntaxNode, SemanticModel, bool> accepts, CancellationToken token)
    {
        var text = await document.GetTextAsync(token).ConfigureAwait(false);
        foreach (var edit in edits)
        {
            _complaints ??= await ComplaintsAsync(model, Member, token).ConfigureAwait(false);
            var known = new List<string>(_complaints);
            var changed = document.WithText(edit.ApplyTo(text));
            var changedModel = (await changed.GetSemanticModelAsync(token).ConfigureAwait(false))!;
            var changedRoot = await changedModel.SyntaxTree.GetRootAsync(token).ConfigureAwait(false);
            var complaints = await ComplaintsAsync(changedModel, edit.Widen(Member), token).ConfigureAwait(false);
            if (complaints.All(known.Remove) && accepts(changedRoot.FindToken(edit.Follow(span).Start).Parent!, changedModel))
            {
                return (changed, edit);
            }
        }

        return null;
    }

    private static async Task<List<string>> ComplaintsAsync(SemanticModel model, TextSpan member, CancellationToken token)
    {
        var ofRules = await model.Compilation.WithAnalyzers(Warners)
            .GetAnalyzerSemanticDiagnosticsAsync(model, member, token)
            .ConfigureAwait(false);
        return
        [
            .. model.GetDiagnostics(member, token).Concat(ofRules)
                .Where(found => found.Severity >= DiagnosticSeverity.Warning)
                .Select(found => found.Id),
        ];
    }
}
