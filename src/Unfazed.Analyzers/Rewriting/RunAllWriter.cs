using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Unfazed.Analyzers.Rewriting;

/// <summary>Writes the RunAll statement that stands for a run of try statements.</summary>
internal sealed class RunAllWriter
{
    private readonly TryRun _run;
    private readonly SemanticModel _model;
    private readonly string _onError;
    private readonly Layout _layout;
    private readonly LambdaWriter _lambdas;

    public RunAllWriter(TryRun run, SemanticModel model, bool isImported)
    {
        (_run, _model) = (run, model);
        _onError = Names.OfOnError(First, model, isImported);
        _layout = new(model.SyntaxTree, run.Span);
        _lambdas = new(_layout, model);
    }

    private TryStatementSyntax First => _run.Statements[0];

    /// <summary>Null if it would be longer than the statements.</summary>
    public string? Statement()
    {
        var policies = _run.Policies.Select(Policy).ToList();
        string discard = First.Catches.All(IsEmpty) && Names.CanDiscard(First, _model) ? "_ = " : "";
        string start = $"{discard}{policies[0]}{string.Concat(policies.Skip(1).Select(other => $".Else({other})"))}.RunAll(";
        var steps = _run.Statements.Select(Step).ToList();
        List<string> forms = [$"{start}{string.Join(",", steps.Select(step => _layout.Line(1) + step))});"];
        if (steps.All(step => Layout.CountLines(step) == 1))
        {
            forms.Add($"{start}{string.Join(", ", steps)});");
            forms.Add($"{start}{_layout.Line(1)}{string.Join(", ", steps)});");
        }

        return forms.FirstOrDefault(_layout.Fits);
    }

    private static bool IsEmpty(CatchClauseSyntax clause) => clause.Block.Statements.Count == 0;

    private string Policy(CatchPolicy policy) => IsEmpty(policy.Clause)
        ? $"{_onError}.Continue{policy.Narrowing()}"
        : _lambdas.Write($"{_onError}.Handle({policy.Variable} =>", policy.Clause.Block, $"){policy.Narrowing()}", depth: 0);

    // Comments outside the blocks that are kept move to above the step.
    private string Step(TryStatementSyntax statement)
    {
        var inHandlers = First.Catches
            .Where(clause => !IsEmpty(clause))
            .SelectMany(clause => Layout.CommentsIn(clause.Block))
            .Select(kept => kept.ToString().TrimEnd());
        var comments = statement.DescendantTrivia()
            .Where(trivia => Layout.IsComment(trivia) && _run.Span.Contains(trivia.Span))
            .Except(Layout.CommentsIn(statement.Block))
            .Select(comment => comment.ToString().TrimEnd())
            .Where(comment => !inHandlers.Contains(comment));
        string step = _lambdas.MethodGroup(statement.Block) ?? _lambdas.Write("() =>", statement.Block, after: "", depth: 1);
        return string.Join(_layout.Line(1), comments.Append(step));
    }
}
