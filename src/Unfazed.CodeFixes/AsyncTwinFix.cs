using System.Composition;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CodeFixes;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;
using Unfazed.Analyzers.Usage;

namespace Unfazed.CodeFixes;

/// <summary>Calls the async twin of a method that was given asynchronous work, and awaits it.</summary>
[ExportCodeFixProvider(LanguageNames.CSharp)]
[Shared]
public sealed class AsyncTwinFix() : CheckedFix(AsyncLambdaAnalyzer.Id, "Use the async twin")
{
    private protected override IEnumerable<Edit> Propose(SyntaxNode node, SemanticModel model) =>
        Reported(node, model) is { } argument ? AsyncCalls.ToTwin(argument, model, () => new Edit()) : [];

    // A twin of the same name may compile and still bind to the overload that does not await.
    private protected override bool Accepts(SyntaxNode node, SemanticModel model) => Reported(node, model) is null;

    private static IArgumentOperation? Reported(SyntaxNode node, SemanticModel model) =>
        node.FirstAncestorOrSelf<ArgumentSyntax>()?.Parent?.Parent is InvocationExpressionSyntax syntax
        && model.GetOperation(syntax) is IInvocationOperation call
            ? call.Arguments.FirstOrDefault(argument => AsyncLambdaAnalyzer.Unawaited(argument).Any())
            : null;
}
