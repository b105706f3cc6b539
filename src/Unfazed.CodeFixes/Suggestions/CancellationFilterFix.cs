using System.Composition;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CodeFixes;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;
using Unfazed.Analyzers;
using Unfazed.Analyzers.Rewriting;
using Unfazed.Analyzers.Suggestions;

namespace Unfazed.CodeFixes;

/// <summary>Adds the filter that lets the caller's cancellation pass a catch clause. An inner timeout is still caught.</summary>
[ExportCodeFixProvider(LanguageNames.CSharp)]
[Shared]
public sealed class CancellationFilterFix() : CheckedFix(SwallowedCancellationAnalyzer.Id, Title)
{
    private const string Title = "Let cancellation pass";

    private protected override IEnumerable<Edit> Propose(SyntaxNode node, SemanticModel model)
    {
        if (node is not CatchClauseSyntax clause
            || model.GetOperation(clause) is not ICatchClauseOperation operation
            || SwallowedCancellation.TokenOf(operation) is not { } token
            || !SwallowedCancellation.CanBeSkipped(operation))
        {
            yield break;
        }

        string variable = clause.Declaration?.Identifier.Text is { Length: > 0 } name
            ? name
            : Names.Unused(clause.FirstAncestorOrSelf<MemberDeclarationSyntax>()!, "e", "error");
        string cancellation = Names.Of("System.OperationCanceledException", clause, model);
        string cancelled = $"{SymbolText.Identifier(token.Name)}.IsCancellationRequested";
        yield return Filter($"{variable} is not {cancellation} || !{cancelled}").ChangingBehaviour(Title);

        // Before C# 9.
        yield return Filter($"!({variable} is {cancellation} && {cancelled})").ChangingBehaviour(Title);

        Edit Filter(string condition) => clause.Declaration switch
        {
            null => new Edit().Insert(
                clause.CatchKeyword.Span.End, $" ({Names.Of("System.Exception", clause, model)} {variable}) when ({condition})"),
            { Identifier.Text.Length: 0 } declaration =>
                new Edit().Insert(declaration.Type.Span.End, " " + variable).Insert(declaration.Span.End, $" when ({condition})"),
            var declaration => new Edit().Insert(declaration.Span.End, $" when ({condition})"),
        };
    }
}
