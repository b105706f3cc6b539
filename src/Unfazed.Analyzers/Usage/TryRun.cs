using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Unfazed.Analyzers.Usage;

/// <summary>Finds consecutive try statements that one RunAll can replace with no change in behaviour.</summary>
internal static class TryRun
{
    private const int MinLength = 3;

    /// <summary>The runs among the statements of a block, a switch section or a file of top-level statements.</summary>
    public static IEnumerable<IReadOnlyList<TryStatementSyntax>> AllIn(SyntaxNode parent, SemanticModel model)
    {
        var statements = parent.ChildNodes()
            .Select(node => ((node as GlobalStatementSyntax)?.Statement ?? node) as TryStatementSyntax)
            .ToList();
        for (int start = 0; start + MinLength <= statements.Count; start++)
        {
            if (statements[start] is not { } first)
            {
                continue;
            }

            // The syntax is compared first, as flow analysis costs far more.
            var alike = statements.Skip(start).TakeWhile(next => next is { Finally: null } && CatchesAlike(first, next)).ToList();
            var run = alike.Count < MinLength ? [] : alike.OfType<TryStatementSyntax>().TakeWhile(next => CanBeStep(next, model)).ToList();
            if (run.Count >= MinLength)
            {
                yield return run;
                start += run.Count - 1;
            }
        }
    }

    private static bool CatchesAlike(TryStatementSyntax first, TryStatementSyntax second) =>
        first.Catches.SelectMany(Words).SequenceEqual(second.Catches.SelectMany(Words));

    // The name of the exception variable makes no difference.
    private static IEnumerable<string?> Words(CatchClauseSyntax clause) => clause.DescendantTokens().Select(token =>
        token.IsKind(SyntaxKind.IdentifierToken)
        && token.Text == clause.Declaration?.Identifier.Text
        && !token.GetPreviousToken().IsKind(SyntaxKind.DotToken)
            ? null
            : token.Text);

    private static bool CanBeStep(TryStatementSyntax statement, SemanticModel model) =>
        !statement.ContainsDirectives
        && !statement.ContainsDiagnostics
        && statement.Catches.All(clause => CatchPolicy.Of(clause, model) is not null)
        && LambdaBody.CanHold(statement, model);
}
