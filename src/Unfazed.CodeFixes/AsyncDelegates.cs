using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;
using Unfazed.Analyzers.Rewriting;
using Unfazed.Analyzers.Usage;

namespace Unfazed.CodeFixes;

/// <summary>Rewrites the delegates of an argument into the shape that an async twin takes.</summary>
internal static class AsyncDelegates
{
    /// <summary>False if one of them cannot be awaited, or cannot be rewritten safely.</summary>
    public static bool Adapt(Edit edit, IArgumentOperation argument, IMethodSymbol twin, bool awaitsInside)
    {
        // Wrapping such a delegate in an async lambda would only hide it.
        if (AsyncLambdaAnalyzer.UnawaitedBehindVariables(argument).Any())
        {
            return false;
        }

        var parameter = twin.Parameters.ElementAtOrDefault(argument.Parameter!.Ordinal);
        if (parameter?.Callback() is not { } callback || !callback.ReturnType.IsAwaitable())
        {
            return !AsyncLambdaAnalyzer.Unawaited(argument).Any();
        }

        var delegates = argument.Value.Delegates().ToList();
        bool needsBrackets = argument.ArgumentKind is ArgumentKind.ParamCollection or ArgumentKind.ParamArray
            && !parameter.IsParams
            && delegates.Count > 0;
        if (needsBrackets)
        {
            edit.Insert(WholeArgument(delegates[0]).SpanStart, "[");
        }

        bool adapted = Reshape(edit, argument, callback, awaitsInside);
        if (needsBrackets)
        {
            edit.Insert(WholeArgument(delegates.Last()).Span.End, "]");
        }

        return adapted;
    }

    /// <summary>Gives each delegate the signature of <paramref name="callback"/>. False as for <see cref="Adapt"/>.</summary>
    public static bool Reshape(Edit edit, IArgumentOperation argument, IMethodSymbol callback, bool awaitsInside) =>
        argument.Value.Delegates().All(value => value is IDelegateCreationOperation { Target: IAnonymousFunctionOperation }
            ? value.Syntax is AnonymousFunctionExpressionSyntax lambda && AdaptLambda(edit, value, lambda, callback, awaitsInside)
            : AdaptName(edit, value, callback, awaitsInside));

    private static ExpressionSyntax WholeArgument(IOperation value) => value.Syntax.FirstAncestorOrSelf<ArgumentSyntax>()!.Expression;

    private static bool AdaptLambda(
        Edit edit, IOperation value, AnonymousFunctionExpressionSyntax lambda, IMethodSymbol callback, bool awaitsInside)
    {
        bool returnsTask = AsyncLambdaAnalyzer.IsAsynchronous(value);
        if (!lambda.Modifiers.Any(SyntaxKind.AsyncKeyword) && (awaitsInside || !returnsTask))
        {
            edit.Insert(lambda.SpanStart, "async ");
            if (returnsTask)
            {
                if (lambda.ExpressionBody is not InvocationExpressionSyntax body)
                {
                    return false;
                }

                edit.Insert(body.SpanStart, "await ");
            }
        }

        var taken = ((IAnonymousFunctionOperation)((IDelegateCreationOperation)value).Target).Symbol.Parameters;
        if (taken.Length < callback.Parameters.Length)
        {
            AddToken(edit, lambda, value.SemanticModel!);
        }

        return true;
    }

    private static void AddToken(Edit edit, AnonymousFunctionExpressionSyntax lambda, SemanticModel model)
    {
        string token = Names.Unused(lambda, "_", "token");
        var list = (lambda as ParenthesizedLambdaExpressionSyntax)?.ParameterList
            ?? (lambda as AnonymousMethodExpressionSyntax)?.ParameterList;
        if (lambda is SimpleLambdaExpressionSyntax { Parameter: var only })
        {
            edit.Replace(only.Span, $"({only}, {token})");
        }
        else if (lambda is ParenthesizedLambdaExpressionSyntax { ParameterList.Parameters.Count: 0, ReturnType: null })
        {
            edit.Replace(list!.Span, token);
        }
        else if (list is not null)
        {
            bool isTyped = list.Parameters.All(parameter => parameter.Type is not null);
            string type = isTyped ? Names.Of("System.Threading.CancellationToken", lambda, model) + " " : "";
            edit.Insert(list.CloseParenToken.SpanStart, (list.Parameters.Count > 0 ? ", " : "") + type + token);
        }
    }

    private static bool AdaptName(Edit edit, IOperation value, IMethodSymbol callback, bool awaitsInside)
    {
        bool returnsTask = AsyncLambdaAnalyzer.IsAsynchronous(value);
        if (returnsTask && value is IDelegateCreationOperation { Target: IMethodReferenceOperation { Method.ReturnsVoid: true } })
        {
            return false;
        }

        bool hasToken = callback.TakesToken() && (value.Type as INamedTypeSymbol)?.DelegateInvokeMethod?.TakesToken() == true;
        if (returnsTask && !awaitsInside && (hasToken || !callback.TakesToken()))
        {
            return true;
        }

        var name = value.Syntax;
        int count = callback.Parameters.Length - (callback.TakesToken() ? 1 : 0);
        var arguments = Enumerable.Range(1, count).Select(i => Names.Unused(name, count == 1 ? "item" : $"arg{i}")).ToList();
        var parameters = callback.TakesToken() ? [.. arguments, Names.Unused(name, hasToken ? "token" : "_", "token")] : arguments;
        string head = parameters.Count == 1 ? parameters[0] : $"({string.Join(", ", parameters)})";
        string call = $"{name}({string.Join(", ", hasToken ? parameters : arguments)})";
        string modifier = awaitsInside || !returnsTask ? "async " : "";
        edit.Replace(name.Span, $"{modifier}{head} => {(awaitsInside && returnsTask ? "await " : "")}{call}");

        // Inside a lambda, the receiver of Open().SaveAsync would be evaluated at each call.
        return name.DescendantNodesAndSelf()
            .All(part => part is TypeSyntax or TypeArgumentListSyntax or MemberAccessExpressionSyntax or InstanceExpressionSyntax);
    }
}
