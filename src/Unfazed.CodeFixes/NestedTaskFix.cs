using System.Composition;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CodeFixes;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;
using Unfazed.Analyzers.Usage;

namespace Unfazed.CodeFixes;

/// <summary>Awaits or unwraps every inner task of an argument, and calls RunAsync where no value is then left.</summary>
[ExportCodeFixProvider(LanguageNames.CSharp)]
[Shared]
public sealed class NestedTaskFix() : CheckedFix(NestedTaskAnalyzer.Id, "Wait for the inner task")
{
    private protected override IEnumerable<Edit> Propose(SyntaxNode node, SemanticModel model)
    {
        var argument = AsyncCalls.ArgumentsAround(node, model)
            .FirstOrDefault(around => NestedTaskAnalyzer.Unawaited(around).Any(value => value.Syntax == node));
        if (argument?.Parent is not IInvocationOperation { Syntax: InvocationExpressionSyntax syntax } call)
        {
            yield break;
        }

        var renamed = argument.Parameter!.Callback() is null ? [] : argument.Parameter!.AsyncTwins().Take(1);
        foreach (var method in renamed.DefaultIfEmpty(call.TargetMethod))
        {
            var edit = new Edit();
            if (NestedTaskAnalyzer.Unawaited(argument).All(value => Flatten(edit, value, model))
                && AsyncCalls.Rename(edit, syntax, call.TargetMethod, method))
            {
                yield return edit;
            }
        }
    }

    private protected override bool Accepts(SyntaxNode node, SemanticModel model) => AsyncCalls.ArgumentsAround(node, model).Take(1)
        .All(argument => !NestedTaskAnalyzer.Unawaited(argument).Any() && !AsyncLambdaAnalyzer.Unawaited(argument).Any());

    private static bool Flatten(Edit edit, IOperation value, SemanticModel model)
    {
        var task = (ExpressionSyntax)value.Syntax;
        if (NestedTaskAnalyzer.WrapsTask(value))
        {
            if (value.Bare() is IInvocationOperation { TargetMethod.Name: "FromResult", Arguments: [var inner] })
            {
                edit.Replace(task.Span, inner.Value.Syntax.ToString());
            }
            else
            {
                edit.Insert(task.Span.End, ".Unwrap()");
            }

            return true;
        }

        if (task.Parent is ReturnStatementSyntax exit && value.Bare().Type is INamedTypeSymbol { Arity: 0 })
        {
            // With no value to return, only the last statement can lose its return.
            if (exit.Parent is not BlockSyntax { Parent: AnonymousFunctionExpressionSyntax } body || body.Statements.Last() != exit)
            {
                return false;
            }

            edit.Replace(new(exit.SpanStart, task.SpanStart - exit.SpanStart), "");
        }

        if (task is InvocationExpressionSyntax or IdentifierNameSyntax)
        {
            return AsyncCalls.InsertAwait(edit, task, model);
        }

        edit.Insert(task.SpanStart, "await (").Insert(task.Span.End, ")");
        return true;
    }
}
