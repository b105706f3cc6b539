using System.Composition;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CodeFixes;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Text;
using Unfazed.Analyzers.Usage;

namespace Unfazed.CodeFixes;

/// <summary>Replaces try statements that repeat one catch with a policy that catches the same, and RunAll.</summary>
[ExportCodeFixProvider(LanguageNames.CSharp)]
[Shared]
public sealed class RunAllFix() : CheckedFix(RepeatedTryAnalyzer.Id, "Use RunAll")
{
    private protected override IEnumerable<Edit> Propose(SyntaxNode node, SemanticModel model)
    {
        var parent = node.Parent is GlobalStatementSyntax ? node.Parent.Parent : node.Parent;
        if (parent is null || TryRun.AllIn(parent, model).FirstOrDefault(found => found[0] == node) is not { } run)
        {
            yield break;
        }

        var writer = new RunAllWriter(run, model);
        yield return new Edit().Replace(TextSpan.FromBounds(node.SpanStart, run[run.Count - 1].Span.End), writer.Statement());
    }
}
