using System.Composition;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CodeFixes;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Unfazed.Analyzers.Rewriting;
using Unfazed.Analyzers.Usage;

namespace Unfazed.CodeFixes;

/// <summary>Disposes a scope at the end of its method.</summary>
[ExportCodeFixProvider(LanguageNames.CSharp)]
[Shared]
public sealed class UsingFix() : CheckedFix(UndisposedScopeAnalyzer.Id, "Dispose it with using")
{
    /// <summary>Makes a using declaration of the statement that makes the cleanup.</summary>
    internal static IEnumerable<Edit> Declare(IOperation cleanup, SemanticModel model)
    {
        // In an inner block, the cleanup would run at that block's end, which may be too early.
        var statement = cleanup.Syntax.FirstAncestorOrSelf<StatementSyntax>();
        bool endsWithFunction = cleanup.Syntax.Parent is ExpressionStatementSyntax or EqualsValueClauseSyntax
            && statement?.Parent is GlobalStatementSyntax or BlockSyntax
            {
                Parent: BaseMethodDeclarationSyntax or AccessorDeclarationSyntax or LocalFunctionStatementSyntax or LambdaExpressionSyntax,
            };
        if (!endsWithFunction)
        {
            return [];
        }

        string keyword = cleanup.Type.IsAsyncDisposable() ? "await using " : "using ";
        string variable = statement is ExpressionStatementSyntax ? $"var {Names.Unused(model.SyntaxTree.GetRoot(), "cleanup")} = " : "";
        return [new Edit().Insert(statement!.SpanStart, keyword + variable)];
    }

    // Transfer is there to make resources outlive the method, so they need an owner and not a using.
    private protected override IEnumerable<Edit> Propose(SyntaxNode node, SemanticModel model) =>
        node is BaseObjectCreationExpressionSyntax && model.GetOperation(node) is { } scope ? Declare(scope, model) : [];
}
