using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Text;
using Unfazed.Analyzers.Usage;

namespace Unfazed.Analyzers.Rewriting;

/// <summary>Consecutive try statements that one RunAll can replace.</summary>
/// <param name="Statements">The statements.</param>
/// <param name="Policies">One for each of the catch clauses that they share.</param>
internal sealed record TryRun(IReadOnlyList<TryStatementSyntax> Statements, IReadOnlyList<CatchPolicy> Policies)
{
    private const int MinLength = 3;

    public TextSpan Span => TextSpan.FromBounds(Statements[0].SpanStart, Statements[Statements.Count - 1].Span.End);

    /// <summary>What the statements catch and RunAll would not.</summary>
    public IEnumerable<ITypeSymbol> Passing =>
        Policies.SelectMany(policy => policy.Passing)
            .Where(type => !Policies.Any(policy => policy.Filter is null && policy.Caught.Is(type)));

    /// <summary>The runs among the statements of a block, a switch section or a file of top-level statements.</summary>
    public static IEnumerable<TryRun> AllIn(SyntaxNode parent, SemanticModel model)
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
            var steps = alike.Count < MinLength ? [] : alike.TakeWhile(next => CanBeStep(next!, model)).ToList();
            if (steps.Count < MinLength)
            {
                continue;
            }

            var run = new TryRun(steps!, [.. first.Catches.Select(clause => CatchPolicy.Of(clause, model)!)]);
            start += steps.Count - 1;
            if (!run.Passing.Any() || model.GetOperation(first)!.CanSafelyThrow())
            {
                yield return run;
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
        && LambdaWriter.IsShort(statement)
        && statement.Catches.All(clause => CatchPolicy.Of(clause, model) is not null)
        && LambdaBody.CanHold(statement, model);
}
