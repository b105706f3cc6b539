using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;
using Unfazed.Analyzers.Usage;

namespace Unfazed.CodeFixes;

/// <summary>Writes the RunAll statement that stands for a run of try statements.</summary>
internal sealed class RunAllWriter
{
    private readonly IReadOnlyList<TryStatementSyntax> _run;
    private readonly SemanticModel _model;
    private readonly string _indent;
    private readonly string _nextLine;

    public RunAllWriter(IReadOnlyList<TryStatementSyntax> run, SemanticModel model)
    {
        var text = model.SyntaxTree.GetText();
        string margin = Edit.Indentation(text, run[0].SpanStart);
        (_run, _model) = (run, model);
        _indent = margin.Contains('\t') ? "\t" : "    ";
        _nextLine = Edit.NewLine(text) + margin;
    }

    public string Statement()
    {
        var catches = _run[0].Catches;
        string policy = Policy(catches[0]) + string.Concat(catches.Skip(1).Select(clause => $".Else({Policy(clause)})"));
        string discard = catches.All(IsEmpty) && Names.CanDiscard(_run[0], _model) ? "_ = " : "";
        return $"{discard}{policy}.RunAll({string.Join(",", _run.Select(Step))});";
    }

    private static bool IsComment(SyntaxTrivia trivia) =>
        !trivia.IsKind(SyntaxKind.WhitespaceTrivia) && !trivia.IsKind(SyntaxKind.EndOfLineTrivia);

    private static bool IsEmpty(CatchClauseSyntax clause) => clause.Block.Statements.Count == 0;

    private string Policy(CatchClauseSyntax clause)
    {
        var match = CatchPolicy.Of(clause, _model)!;
        string variable = clause.Declaration?.Identifier.Text is { Length: > 0 } name ? name : Names.Unused(clause, "_", "error");
        string filter = match.Filter is null ? "" : $"{variable} => {match.Filter}";
        return Names.Of("Unfazed.OnError", _run[0], _model)
            + (IsEmpty(clause) ? ".Continue" : $".Handle({Handler(clause, variable)})")
            + string.Concat(match.Included.Select(type => $".For<{Name(type)}>({filter})"))
            + (match.Excluded is null ? "" : $".Except<{Name(match.Excluded)}>()");
    }

    private string Name(ITypeSymbol type) => type.ToMinimalDisplayString(_model, _run[0].SpanStart);

    // A handler takes an Exception. Where the body relies on the caught type, if only to choose an overload, a cast brings that back.
    private string Handler(CatchClauseSyntax clause, string variable)
    {
        var operation = (ICatchClauseOperation)_model.GetOperation(clause)!;
        bool needsType = operation.ExceptionType.BaseType is { SpecialType: not SpecialType.System_Object }
            && clause.Declaration is { } declaration
            && _model.GetDeclaredSymbol(declaration) is { } caught
            && operation.Handler.Descendants().Any(use => caught.Is(use.Variable()) && !SuitsAnyException(use));
        if (!needsType)
        {
            return Lambda(variable, clause.Block, "");
        }

        string parameter = Names.Unused(clause, "error");
        var block = clause.Block;
        string gap = block.OpenBraceToken.TrailingTrivia.Any(SyntaxKind.EndOfLineTrivia) ? _nextLine + _indent : " ";
        string cast = $"{gap}var {variable} = ({clause.Declaration!.Type}){parameter};";
        return $"{parameter} =>{(gap == " " ? gap : _nextLine)}{block.ToString().Insert(1, cast)}";
    }

    private static bool SuitsAnyException(IOperation use) => use.Parent switch
    {
        IConversionOperation { IsImplicit: true, OperatorMethod: null, Type: var type } => IsExceptionOrObject(type),
        IPropertyReferenceOperation member => IsExceptionOrObject(member.Property.ContainingType),
        var parent => parent is IInterpolationOperation,
    };

    private static bool IsExceptionOrObject(ITypeSymbol? type) =>
        type?.SpecialType == SpecialType.System_Object || (type?.Name == nameof(Exception) && type.IsIn("System"));

    // Comments outside the blocks that are kept move to above the step.
    private string Step(TryStatementSyntax statement)
    {
        var handlers = _run[0].Catches
            .Where(clause => !IsEmpty(clause))
            .SelectMany(clause => Inside(clause.Block))
            .Select(kept => kept.ToString());
        var comments = statement.DescendantTrivia()
            .Where(trivia => IsComment(trivia) && trivia.SpanStart > _run[0].SpanStart && trivia.SpanStart < _run[_run.Count - 1].Span.End)
            .Except(Inside(statement.Block))
            .Select(comment => comment.ToString().TrimEnd())
            .Where(comment => !handlers.Contains(comment));
        return string.Concat(comments.Append(Lambda("()", statement.Block, _indent)).Select(line => _nextLine + _indent + line));
    }

    private static IEnumerable<SyntaxTrivia> Inside(BlockSyntax block) =>
        block.DescendantTrivia().Where(trivia => IsComment(trivia) && block.Span.Contains(trivia.Span));

    private string Lambda(string parameters, BlockSyntax block, string indent)
    {
        // A task that the block leaves unawaited must not become the lambda's value.
        if (block.Statements.Count == 1
            && block.Statements[0] is ExpressionStatementSyntax { Expression: var only }
            && !Inside(block).Any()
            && !_model.GetTypeInfo(only).Type.IsAwaitable())
        {
            return $"{parameters} => {only}";
        }

        // Only line breaks between tokens are indented: those in a string literal are part of its value.
        var body = block.WithoutTrivia();
        var breaks = body.DescendantTrivia().Where(trivia => trivia.IsKind(SyntaxKind.EndOfLineTrivia)).ToList();
        string text = body.ToString();
        foreach (int start in breaks.Select(end => end.Span.End).Reverse())
        {
            text = text[start] is '\r' or '\n' ? text : text.Insert(start, indent);
        }

        return $"{parameters} =>{(breaks.Count > 0 ? _nextLine + indent : " ")}{text}";
    }
}
