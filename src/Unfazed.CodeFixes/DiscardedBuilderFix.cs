using System.Composition;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CodeFixes;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;
using Unfazed.Analyzers.Usage;

namespace Unfazed.CodeFixes;

/// <summary>Puts a cleanup in a using, or stores a new policy or wrapper in the variable that it was made from.</summary>
[ExportCodeFixProvider(LanguageNames.CSharp)]
[Shared]
public sealed class DiscardedBuilderFix() : CheckedFix(DiscardedBuilderAnalyzer.Id, "Keep what it returns")
{
    private protected override IEnumerable<Edit> Propose(SyntaxNode node, SemanticModel model)
    {
        if (model.GetOperation(node) is not IInvocationOperation call)
        {
            return [];
        }

        if (DiscardedBuilderAnalyzer.MakesCleanup(call.TargetMethod))
        {
            return UsingFix.Declare(call, model);
        }

        // Whether a field should change for all its readers is the author's decision.
        var original = Original(call)?.Bare();
        return node.Parent is ExpressionStatementSyntax && original is ILocalReferenceOperation or IParameterReferenceOperation
            ? [new Edit().Insert(node.SpanStart, $"{original.Syntax} = ")]
            : [];
    }

    /// <summary>What the author took the call to change.</summary>
    private static IOperation? Original(IInvocationOperation call)
    {
        if (call.TargetMethod.IsGeneratedGuard())
        {
            return call.Argument(1);
        }

        if (call.Type?.TypeKind == TypeKind.Delegate)
        {
            return call.Argument(0);
        }

        return call.Instance is IInvocationOperation earlier && earlier.TargetMethod.IsOurs() ? Original(earlier) : call.Instance;
    }
}
