using System.Composition;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CodeFixes;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Unfazed.Analyzers.Rewriting;
using Unfazed.Analyzers.Usage;

namespace Unfazed.CodeFixes;

/// <summary>Replaces try statements that repeat one catch with a policy and RunAll.</summary>
[ExportCodeFixProvider(LanguageNames.CSharp)]
[Shared]
public sealed class RunAllFix() : CheckedFix(RepeatedTryAnalyzer.Id, Title)
{
    private const string Title = "Use RunAll";

    private protected override IEnumerable<Edit> Propose(SyntaxNode node, SemanticModel model)
    {
        var parent = node.Parent is GlobalStatementSyntax ? node.Parent.Parent : node.Parent;
        if (parent is null || TryRun.AllIn(parent, model).FirstOrDefault(found => found.Statements[0] == node) is not { } run)
        {
            return [];
        }

        return
            from import in LibraryImport.Choices(node, model)
            let statement = new RunAllWriter(run, model, import.IsImported).Statement()
            where statement is not null
            select import.Start().Replace(run.Span, statement).ChangingBehaviour(TitleWith(Title, CatchPolicy.Describe(run.Passing)));
    }
}
