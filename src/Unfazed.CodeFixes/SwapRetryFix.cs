using System.Composition;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CodeFixes;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;
using Unfazed.Analyzers.Usage;

namespace Unfazed.CodeFixes;

/// <summary>Makes a policy and the retry around it change places.</summary>
[ExportCodeFixProvider(LanguageNames.CSharp)]
[Shared]
public sealed class SwapRetryFix() : CheckedFix(SwallowedRetryAnalyzer.Id, "Put the retry inside the policy")
{
    // Retrying a RunAll or a Raise would repeat the steps that succeeded.
    private protected override IEnumerable<Edit> Propose(SyntaxNode node, SemanticModel model) =>
        node is SimpleNameSyntax { Identifier.Text: "Run" or "RunAsync" or "Try" or "TryAsync", Parent: MemberAccessExpressionSyntax inner }
        && AsyncCalls.ArgumentsAround(node, model).FirstOrDefault()?.Parent is IInvocationOperation retry
        && retry.TargetMethod.ContainingType.IsOurs("Retry")
        && retry.Syntax is InvocationExpressionSyntax { Expression: MemberAccessExpressionSyntax outer }
            ? [new Edit().Replace(outer.Span, inner.ToString()).Replace(inner.Span, outer.ToString())]
            : [];
}
