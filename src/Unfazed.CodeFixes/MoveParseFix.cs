using System.Composition;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CodeFixes;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;
using Microsoft.CodeAnalysis.Text;
using Unfazed.Analyzers.Usage;

namespace Unfazed.CodeFixes;

/// <summary>Moves AsFailable in front of the LINQ operator that parses, so that it and those after it become stages.</summary>
[ExportCodeFixProvider(LanguageNames.CSharp)]
[Shared]
public sealed class MoveParseFix() : CheckedFix(ParsingSourceAnalyzer.Id, "Parse inside the pipeline")
{
    private protected override IEnumerable<Edit> Propose(SyntaxNode node, SemanticModel model)
    {
        // A label or a handler expects the parsed item, and would get the text.
        if (node.Parent?.Parent is not InvocationExpressionSyntax { ArgumentList.Arguments.Count: 1 } syntax
            || model.GetOperation(syntax) is not IInvocationOperation start
            || ParsingSourceAnalyzer.ParserIn(start.Argument(0)) is not { } parser
            || !Parsers.IsQuery(parser))
        {
            return [];
        }

        var calls = parser.Syntax.AncestorsAndSelf().TakeWhile(call => call != syntax.Parent).OfType<InvocationExpressionSyntax>().ToList();
        if (calls.FirstOrDefault() != parser.Syntax
            || calls.Last() != syntax
            || calls.Any(call => call.Expression is not MemberAccessExpressionSyntax)
            || !calls.Skip(1).Where(call => call != syntax).All(call => IgnoresPosition(model.GetOperation(call))))
        {
            return [];
        }

        // Each call takes the place of the next, so the dots and line breaks stay where they are.
        var text = node.SyntaxTree.GetText();
        var places = calls.ConvertAll(call =>
            TextSpan.FromBounds(((MemberAccessExpressionSyntax)call.Expression).Name.SpanStart, call.Span.End));
        var edit = new Edit();
        for (int i = 0; i < places.Count; i++)
        {
            edit.Replace(places[(i + 1) % places.Count], text.ToString(places[i]));
        }

        return [edit];
    }

    // A failed item reaches no later stage, so a Skip(1) that was meant for a header would drop the first good row.
    private static bool IgnoresPosition(IOperation? operation) =>
        operation is IInvocationOperation { TargetMethod: { Name: "Select" or "SelectMany" or "Where" or "OfType" } method }
        && method.Parameters.All(parameter => parameter.Callback() is null or { Parameters.Length: 1 });
}
