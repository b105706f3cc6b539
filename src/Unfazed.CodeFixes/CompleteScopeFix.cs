using System.Composition;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CodeFixes;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;
using Unfazed.Analyzers.Rewriting;
using Unfazed.Analyzers.Usage;

namespace Unfazed.CodeFixes;

/// <summary>Completes a scope as its body's last step, where the body has one way to end well.</summary>
[ExportCodeFixProvider(LanguageNames.CSharp)]
[Shared]
public sealed class CompleteScopeFix() : CheckedFix(IncompleteScopeAnalyzer.Id, "Call Complete as the last step")
{
    private protected override IEnumerable<Edit> Propose(SyntaxNode node, SemanticModel model)
    {
        if (model.GetOperation(node) is not IVariableDeclaratorOperation scope
            || IncompleteScopeAnalyzer.BodyOf(scope) is not IBlockOperation { Syntax: BlockSyntax or CompilationUnitSyntax } body)
        {
            return [];
        }

        var steps = body.Operations
            .Where(step => step is not (ILocalFunctionOperation or { IsImplicit: true }) && step.Syntax.SpanStart > node.SpanStart)
            .ToList();

        // An early exit may mean success or not, and a call in the last return may yet fail.
        var result = steps.LastOrDefault() is IReturnOperation { Kind: OperationKind.Return } exit && CannotFail(exit) ? exit : null;
        var work = steps.Where(step => step != result).Select(step => step.Syntax).OfType<StatementSyntax>().ToList();
        if (work.Count == 0 || work.Any(step => model.AnalyzeControlFlow(step) is not { Succeeded: true, ExitPoints.IsEmpty: true }))
        {
            return [];
        }

        var last = work.Last();
        var text = node.SyntaxTree.GetText();
        string call = $"{((VariableDeclaratorSyntax)node).Identifier}.Complete();";
        bool endsLine = text.Lines.GetLineFromPosition(last.FullSpan.End).Start == last.FullSpan.End;
        return
        [
            endsLine
                ? new Edit().Insert(last.FullSpan.End, Layout.Indentation(text, last.SpanStart) + call + Layout.NewLine(text))
                : new Edit().Insert(last.Span.End, " " + call),
        ];
    }

    private static bool CannotFail(IReturnOperation exit) =>
        exit.ReturnedValue?.Bare() is null or ILocalReferenceOperation or IParameterReferenceOperation or { ConstantValue.HasValue: true };
}
