using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;
using Unfazed.Analyzers.Rewriting;
using Unfazed.Analyzers.Usage;

namespace Unfazed.Analyzers.Suggestions;

/// <summary>Writes the statement that stands for a keep-going loop. Each form is null if it would be longer than the loop.</summary>
internal sealed class PipelineWriter
{
    private readonly KeepGoingLoop _loop;
    private readonly SemanticModel _model;
    private readonly bool _isImported;
    private readonly Layout _layout;
    private readonly LambdaWriter _lambdas;

    public PipelineWriter(KeepGoingLoop loop, SemanticModel model, bool isImported)
    {
        (_loop, _model, _isImported) = (loop, model, isImported);
        _layout = new(model.SyntaxTree, loop.Syntax.Span);
        _lambdas = new(_layout, model);
    }

    private string Item => _loop.Syntax.Identifier.Text;

    private BlockSyntax Handler => _loop.Policy.Clause.Block;

    private bool IsAsync => _loop.Awaiting != Awaiting.Never;

    private string AsFailable => _isImported ? ".AsFailable(" : $".AsFailable({_loop.Source}, ";

    private string OnError => Names.OfOnError(_loop.Syntax, _model, _isImported);

    public string? WithOwnLogCall()
    {
        string start = $"{AsFailable}{OnError}.Continue{_loop.Policy.Narrowing()}, onFailure: ({Item}, {_loop.Policy.Variable}) =>";
        return Statement(_lambdas.Write(start, Handler, ")", depth: 1));
    }

    public string? WithLoggingPolicy()
    {
        if (PolicyLog.Of(OnlyOperation(Handler), _loop) is not { } log || Layout.CommentsIn(Handler).Any())
        {
            return null;
        }

        string levels = Names.Of("Microsoft.Extensions.Logging.LogLevel", _loop.Syntax, _model);
        string level = log.Level == "Error" ? "" : $", {levels}.{log.Level}";
        string policy = $"{OnError}.Log({log.Logger}{level}{OperationArgument()}){_loop.Policy.Narrowing()}";
        string label = $"label: {Item} => {log.Label}";
        return Statement($"{AsFailable}{policy}, {label})") ?? Statement($"{AsFailable}{policy},{_layout.Line(2)}{label})");
    }

    private static bool IsPrimary(ExpressionSyntax expression) => expression
        is NameSyntax or MemberAccessExpressionSyntax or InvocationExpressionSyntax or ElementAccessExpressionSyntax
        or ParenthesizedExpressionSyntax or ThisExpressionSyntax or ImplicitArrayCreationExpressionSyntax or ObjectCreationExpressionSyntax;

    private IOperation? OnlyOperation(BlockSyntax block) => _lambdas.OnlyExpression(block) is { } only ? _model.GetOperation(only) : null;

    // The policy's message starts with this name, which stands in for the handler's own words.
    private string OperationArgument() =>
        (OnlyOperation(_loop.Work).Producer()?.TargetMethod ?? _model.GetEnclosingSymbol(_loop.Syntax.SpanStart))
        is IMethodSymbol { MethodKind: MethodKind.Ordinary or MethodKind.LocalFunction, CanBeReferencedByName: true } method
            ? $", operation: \"{method.Name}\""
            : "";

    private string? Statement(string asFailable)
    {
        string source = !_isImported ? "Unfazed.Failable" : IsPrimary(_loop.Source) ? _loop.Source.ToString() : $"({_loop.Source})";
        string?[] lines =
        [
            IsAsync ? $"await {source}" : source,
            asFailable,
            _loop.Token is null || IsAsync ? null : $".WithCancellation({_loop.Token})",
            ForEach(),
            _loop.Awaiting == Awaiting.OffContext ? ".ConfigureAwait(false)" : null,
        ];
        string statement = string.Concat(LooseComments().Select(comment => comment + _layout.Line(0)))
            + string.Join(_layout.Line(1), lines.OfType<string>());
        return _layout.Fits(statement + ";") ? statement + ";" : null;
    }

    private string ForEach()
    {
        string start = IsAsync ? ".ForEachAsync(" : ".ForEach(";
        string end = IsAsync && _loop.Token is not null ? $", {_loop.Token})" : ")";
        string modifier = _model.GetOperation(_loop.Work)!.OwnDescendants().Any(LambdaBody.Awaits) ? "async " : "";
        return _lambdas.MethodGroup(_loop.Work, _loop.Item) is { } name
            ? start + name + end
            : _lambdas.Write($"{start}{modifier}{Item} =>", _loop.Work, end, depth: 1);
    }

    // Those outside the parts that are kept move to above the statement.
    private IEnumerable<string> LooseComments() => Layout.CommentsIn(_loop.Syntax)
        .Where(comment => !new SyntaxNode?[] { _loop.Source, _loop.Work, Handler, _loop.Policy.Filter }
            .Any(kept => kept?.Span.Contains(comment.Span) == true))
        .Select(comment => comment.ToFullString().TrimEnd());
}
