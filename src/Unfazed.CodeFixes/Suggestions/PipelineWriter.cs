using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;
using Unfazed.Analyzers.Suggestions;
using Unfazed.Analyzers.Usage;

namespace Unfazed.CodeFixes;

/// <summary>Writes the statement that stands for a keep-going loop.</summary>
internal sealed class PipelineWriter
{
    private const string FullOnError = "Unfazed.OnError";

    private readonly KeepGoingLoop _loop;
    private readonly SemanticModel _model;
    private readonly string _indent;
    private readonly string _nextLine;

    public PipelineWriter(KeepGoingLoop loop, SemanticModel model)
    {
        var text = model.SyntaxTree.GetText();
        string margin = Edit.Indentation(text, loop.Syntax.SpanStart);
        (_loop, _model) = (loop, model);
        _indent = Edit.Indentation(text, loop.Work.SpanStart).Contains('\t') ? "\t" : "    ";
        _nextLine = Edit.NewLine(text) + margin;
    }

    private string Item => _loop.Syntax.Identifier.Text;

    private CatchClauseSyntax Clause => _loop.Catches.Handler;

    /// <summary>For a file that imports the namespace.</summary>
    public string WithImport()
    {
        // Many classes have a method of this name.
        bool isHidden = _model.LookupSymbols(_loop.Syntax.SpanStart, name: "OnError").Any(found => !found.IsOurs());
        string source = IsPrimary(_loop.Source) ? _loop.Source.ToString() : $"({_loop.Source})";
        return Statement(source, "", isHidden ? FullOnError : "OnError");
    }

    public string WithFullNames() => Statement("Unfazed.Failable", $"{Line(2)}{_loop.Source},", FullOnError);

    private static bool IsPrimary(ExpressionSyntax expression) => expression
        is NameSyntax or MemberAccessExpressionSyntax or InvocationExpressionSyntax or ElementAccessExpressionSyntax
        or ParenthesizedExpressionSyntax or ThisExpressionSyntax or ImplicitArrayCreationExpressionSyntax or ObjectCreationExpressionSyntax;

    private static bool IsComment(SyntaxTrivia trivia) =>
        !trivia.IsKind(SyntaxKind.WhitespaceTrivia) && !trivia.IsKind(SyntaxKind.EndOfLineTrivia);

    private static bool SuitsAnyException(IOperation use) => use.Parent switch
    {
        IConversionOperation { IsImplicit: true, OperatorMethod: null, Parent: IArgumentOperation, Type: { } type } =>
            type.Name is nameof(Exception) or nameof(Object) && type.IsIn("System"),
        IPropertyReferenceOperation member => member.Property.Name is nameof(Exception.Message) or nameof(Exception.InnerException),
        var parent => parent is IInterpolationOperation,
    };

    private string Line(int depth) => _nextLine + string.Concat(Enumerable.Repeat(_indent, depth));

    private string Statement(string receiver, string firstArgument, string onError)
    {
        bool isAsync = _loop.Awaiting != Awaiting.Never;
        bool workAwaits = _model.GetOperation(_loop.Work)!.OwnDescendants().Any(LambdaBody.Awaits);
        return string.Concat(LooseComments().Select(comment => comment + _nextLine))
            + (isAsync ? "await " : "") + receiver
            + $"{Line(1)}.AsFailable({firstArgument}{Line(2)}{Policy(onError)},{Line(2)}onFailure: {Handler()})"
            + $"{Line(1)}.ForEach{(isAsync ? "Async" : "")}({(workAwaits ? "async " : "")}{Item} =>{Body(_loop.Work, depth: 1)})"
            + (_loop.Awaiting == Awaiting.OffContext ? $"{Line(1)}.ConfigureAwait(false);" : ";");
    }

    // Those outside the parts that are kept move to above the statement.
    private IEnumerable<string> LooseComments() => _loop.Syntax.DescendantTrivia()
        .Where(trivia => IsComment(trivia) && _loop.Syntax.Span.Contains(trivia.Span))
        .Where(trivia => !new SyntaxNode?[] { _loop.Source, _loop.Work, Clause.Block, _loop.Catches.Filter }
            .Any(kept => kept?.Span.Contains(trivia.Span) == true))
        .Select(comment => comment.ToFullString().TrimEnd());

    private string Policy(string onError)
    {
        var catches = _loop.Catches;
        string filter = catches.Filter is null ? "" : $"{Variable()} => {catches.Filter}";
        var calls = catches.Included.Select(type => $".For<{Name(type)}>({filter})")
            .Concat(catches.Excluded.Select(type => $".Except<{Name(type)}>()"))
            .ToList();
        string policy = $"{onError}.Continue" + string.Concat(calls.Select(call => calls.Count > 2 ? Line(3) + call : call));
        if (catches.Cancelled is not { } cancelled)
        {
            return policy;
        }

        string cancellation = Names.Of("System.OperationCanceledException", _loop.Syntax, _model);
        return $"{onError}.Throw.For<{cancellation}>(_ => {cancelled}).Else({policy})";
    }

    private string Name(ITypeSymbol type) => type.ToMinimalDisplayString(_model, _loop.Syntax.SpanStart);

    private string Variable() =>
        Clause.Declaration?.Identifier.Text is { Length: > 0 } name ? name : Names.Unused(_loop.Syntax, "_", "error");

    // The handler is given an Exception. Where it relies on the caught type, a cast brings that back.
    private string Handler()
    {
        var operation = (ICatchClauseOperation)_model.GetOperation(Clause)!;
        bool needsType = operation.ExceptionType.BaseType is { SpecialType: not SpecialType.System_Object }
            && _model.GetDeclaredSymbol(Clause.Declaration!) is { } caught
            && operation.Handler.Descendants().Any(use => caught.Is(use.Variable()) && !SuitsAnyException(use));
        if (!needsType)
        {
            return $"({Item}, {Variable()}) =>{Body(Clause.Block, depth: 2)}";
        }

        string parameter = Names.Unused(_loop.Syntax, "error");
        return $"({Item}, {parameter}) =>{Block(Clause.Block, depth: 2, $"var {Variable()} = ({Clause.Declaration!.Type}){parameter};")}";
    }

    // A task that the block leaves unawaited must not become the lambda's value.
    private string Body(BlockSyntax block, int depth) =>
        block.Statements is [ExpressionStatementSyntax { Expression: var only }]
        && !block.DescendantTrivia(block.Span).Any(trivia => IsComment(trivia) && block.Span.Contains(trivia.Span))
        && !only.ToString().Contains('\n')
        && !_model.GetTypeInfo(only).Type.IsAwaitable()
            ? $" {only}"
            : Block(block, depth, firstStatement: null);

    private string Block(BlockSyntax block, int depth, string? firstStatement)
    {
        var body = block
            .ReplaceNodes(_loop.Continues.Where(block.Contains), (old, _) => SyntaxFactory.ReturnStatement().WithTriviaFrom(old))
            .WithoutTrivia();
        string text = body.ToString();

        // The block stood one level inside the loop. Only line breaks between tokens move: those in a string are part of its value.
        var breaks = body.DescendantTrivia().Where(trivia => trivia.IsKind(SyntaxKind.EndOfLineTrivia)).ToList();
        string shift = string.Concat(Enumerable.Repeat(_indent, depth - 1));
        foreach (int start in breaks.Select(end => end.Span.End - body.SpanStart).Reverse())
        {
            text = text[start] is '\r' or '\n' ? text : text.Insert(start, shift);
        }

        bool isOneLine = breaks.Count == 0;
        if (firstStatement is not null)
        {
            text = text.Insert(1, (isOneLine ? " " : Line(depth + 1)) + firstStatement);
        }

        return (isOneLine ? " " : Line(depth)) + text;
    }
}
