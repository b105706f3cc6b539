using System.Composition;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CodeFixes;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;
using Unfazed.Analyzers.Usage;

namespace Unfazed.CodeFixes;

/// <summary>Awaits the tasks that a guarded lambda drops, and gives the lambda to the async twin.</summary>
[ExportCodeFixProvider(LanguageNames.CSharp)]
[Shared]
public sealed class DroppedTaskFix() : CheckedFix(DroppedTaskAnalyzer.Id, "Await it in the async twin")
{
    private protected override IEnumerable<Edit> Propose(SyntaxNode node, SemanticModel model)
    {
        if (model.GetOperation(node)?.Function() is not IAnonymousFunctionOperation { Symbol.IsAsync: false } lambda
            || DroppedTaskAnalyzer.GuardedArgument(lambda) is not { } argument
            || argument.Parameter!.Callback()!.ReturnType.IsAwaitable())
        {
            return [];
        }

        // Every step of a RunAll becomes async at once.
        var dropped = argument.Value.Lambdas()
            .SelectMany(step => step.Body.OwnDescendants().OfType<IExpressionStatementOperation>())
            .Where(statement => !statement.IsImplicit && DroppedTaskAnalyzer.DropsTask(statement))
            .Select(statement => (ExpressionSyntax)statement.Operation.Syntax)
            .ToList();

        // Awaiting the null of x?.SaveAsync() would throw.
        bool canAwait = dropped.All(task => task is InvocationExpressionSyntax && AsyncCalls.InsertAwait(new Edit(), task, model));
        return canAwait
            ? AsyncCalls.ToTwin(argument, model, () => dropped.Aggregate(new Edit(), (edit, task) => edit.Insert(task.SpanStart, "await ")))
            : [];
    }

    private protected override bool Accepts(SyntaxNode node, SemanticModel model) =>
        AsyncCalls.ArgumentsAround(node, model).Take(1).All(argument => !AsyncLambdaAnalyzer.Unawaited(argument).Any());
}
