using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;
using Unfazed.Analyzers.Usage;

namespace Unfazed.CodeFixes;

/// <summary>Rewrites a call into one of its async twin, and makes the code around it wait.</summary>
internal static class AsyncCalls
{
    /// <summary>Ways to have the argument's delegates awaited, best first. Each builds on <paramref name="start"/>.</summary>
    public static IEnumerable<Edit> ToTwin(IArgumentOperation reported, SemanticModel model, Func<Edit> start)
    {
        if (reported.Parent is not IInvocationOperation { Syntax: InvocationExpressionSyntax syntax } call)
        {
            yield break;
        }

        // The last resort, async and await on each lambda, reconciles Task, ValueTask and their values.
        foreach (var twin in reported.Parameter!.AsyncTwins())
        {
            foreach (bool awaitsInside in new[] { false, true })
            {
                var edit = start();
                if (Await(edit, call, twin, model)
                    && Rename(edit, syntax, call.TargetMethod, twin)
                    && call.Arguments.All(argument => AsyncDelegates.Adapt(edit, argument, twin, awaitsInside)))
                {
                    yield return edit;
                }
            }
        }
    }

    /// <summary>The arguments of the calls that the node is inside, innermost first.</summary>
    public static IEnumerable<IArgumentOperation> ArgumentsAround(SyntaxNode node, SemanticModel model) =>
        from argument in node.AncestorsAndSelf().OfType<ArgumentSyntax>()
        from bound in (model.GetOperation(argument.Parent!.Parent!) as IInvocationOperation)?.Arguments ?? []
        where bound.Syntax == argument || bound.ArgumentKind is ArgumentKind.ParamArray or ArgumentKind.ParamCollection
        select bound;

    private static SimpleNameSyntax? LastName(ExpressionSyntax? expression) =>
        (expression as MemberAccessExpressionSyntax)?.Name ?? expression as SimpleNameSyntax;

    public static bool Rename(Edit edit, InvocationExpressionSyntax call, IMethodSymbol method, IMethodSymbol twin)
    {
        if (LastName(call.Expression) is not { } name)
        {
            return false;
        }

        // Type arguments that name the task would be wrong for the twin.
        edit.Replace(method.TypeArguments.Any(Symbols.IsAwaitable) ? name.Span : name.Identifier.Span, twin.Name);
        if (twin.IsStatic
            && twin.ContainingType.Name != method.ContainingType.Name
            && LastName((call.Expression as MemberAccessExpressionSyntax)?.Expression) is { } type)
        {
            edit.Replace(type.Span, twin.ContainingType.Name);
        }

        return true;
    }

    /// <summary>Makes the code around the call wait for the twin. Where it may not await, the compiler refuses the edit.</summary>
    private static bool Await(Edit edit, IInvocationOperation call, IMethodSymbol twin, SemanticModel model)
    {
        var end = (ExpressionSyntax)call.Syntax;
        if (call.Type.IsPipeline())
        {
            return call.Type!.Name == twin.ReturnType.Name || AwaitTerminal(edit, end, twin.ReturnType, model);
        }

        if (!twin.ReturnType.IsAwaitable())
        {
            return AwaitUsing(edit, end, twin.ReturnType, model);
        }

        if (!call.Type.IsAwaitable() || end.Parent is ExpressionStatementSyntax)
        {
            return InsertAwait(edit, end, model);
        }

        // The call gave the lambda's own task, and whoever takes that must get the same type.
        if (call.Type!.Name == nameof(Task)
            && end.Parent is not (AwaitExpressionSyntax or MemberAccessExpressionSyntax { Name.Identifier.Text: "ConfigureAwait" }))
        {
            edit.Insert(end.Span.End, ".AsTask()");
        }

        return true;
    }

    // An async stage makes the rest of the pipeline async.
    private static bool AwaitTerminal(Edit edit, ExpressionSyntax end, ITypeSymbol pipeline, SemanticModel model)
    {
        while (end.Parent is MemberAccessExpressionSyntax { Parent: InvocationExpressionSyntax next, Name.Identifier: var name }
            && model.GetTypeInfo(end).Type.IsPipeline())
        {
            end = next;
            if (pipeline.GetMembers(name.Text).IsEmpty)
            {
                return InsertAwait(edit.Insert(name.Span.End, "Async"), end, model);
            }
        }

        return true;
    }

    private static bool AwaitUsing(Edit edit, ExpressionSyntax call, ITypeSymbol result, SemanticModel model)
    {
        var owner = call.Parent is EqualsValueClauseSyntax ? call.FirstAncestorOrSelf<StatementSyntax>() : call.Parent;
        if (owner?.GetFirstToken().IsKind(SyntaxKind.UsingKeyword) != true
            || !result.IsAsyncDisposable())
        {
            return true;
        }

        edit.Insert(owner.SpanStart, "await ");
        return !FollowsStackOnlyLocal(call, model);
    }

    public static bool InsertAwait(Edit edit, ExpressionSyntax call, SemanticModel model)
    {
        if (call.Parent is MemberAccessExpressionSyntax or ElementAccessExpressionSyntax or ConditionalAccessExpressionSyntax
            or PostfixUnaryExpressionSyntax or InvocationExpressionSyntax)
        {
            edit.Insert(call.SpanStart, "(await ").Insert(call.Span.End, ")");
        }
        else
        {
            edit.Insert(call.SpanStart, "await ");
        }

        return !FollowsStackOnlyLocal(call, model);
    }

    // A span or a ref cannot live across an await, and the compiler says so only when it emits.
    private static bool FollowsStackOnlyLocal(ExpressionSyntax call, SemanticModel model) => model.LookupSymbols(call.SpanStart)
        .OfType<ILocalSymbol>()
        .Any(local => (local.IsRef || local.Type.IsRefLikeType) && local.Locations[0].SourceSpan.Start < call.SpanStart);
}
