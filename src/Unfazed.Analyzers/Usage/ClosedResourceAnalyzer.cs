using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Diagnostics;
using Microsoft.CodeAnalysis.Operations;

namespace Unfazed.Analyzers.Usage;

/// <summary>Finds resources that are returned out of the scope or the Use that disposes them.</summary>
[DiagnosticAnalyzer(LanguageNames.CSharp)]
public sealed class ClosedResourceAnalyzer() : UsageAnalyzer(Rule.Create(
    Id,
    DiagnosticSeverity.Warning,
    "A resource is returned after it is closed",
    "'{0}' closes this resource before the caller gets it; return what you read from it, or hand it on with a scope's Transfer",
    Library.Page))
{
    public const string Id = "UF0011";

    protected override void Register(CompilationStartAnalysisContext context)
    {
        context.RegisterUseAction<IInvocationOperation>(CheckCall);
        context.RegisterUseAction<IVariableDeclaratorOperation>(CheckScope);
    }

    private static IEnumerable<IOperation> Returned(IOperation body, ISymbol owner) =>
        body.Descendants().Any(part => part is IInvocationOperation call && call.TargetMethod.IsOurs("Transfer"))
        || IsReassigned(owner, body)
            ? []
            : body.ReturnedContents().Where(part => IsClosed(part, owner, body));

    private static bool IsClosed(IOperation value, ISymbol owner, IOperation body) => value.Bare() switch
    {
        IInvocationOperation call => IsAdded(call, owner),

        // A reader over a closed stream is of no more use than the stream.
        IObjectCreationOperation { Type: { } type } wrapper =>
            type.IsIn("System.IO") && wrapper.Arguments.Any(argument => IsClosed(argument.Value, owner, body)),
        var mention when mention.Variable() is { } variable and not IFieldSymbol && !IsReassigned(variable, body) =>
            owner.Is(variable)
            || WasAdded(mention, owner)
            || (mention.OnlyValue() is { } given && given.Syntax.Span.End <= mention.Syntax.SpanStart && IsClosed(given, owner, body)),
        _ => false,
    };

    // A release of the user's own, such as Stop or Flush, may leave the value usable.
    private static bool IsAdded(IInvocationOperation call, ISymbol scope) =>
        call.TargetMethod.IsOurs("Add") && call.Arguments.Length == 1 && scope.Is(call.Instance.Variable());

    /// <summary>Whether <c>scope.Add(variable);</c> comes before the mention on every path.</summary>
    private static bool WasAdded(IOperation mention, ISymbol scope) => mention.Ancestors().OfType<IBlockOperation>()
        .SelectMany(block => block.Operations)
        .Any(statement => statement is IExpressionStatementOperation { Operation: IInvocationOperation call }
            && statement.Syntax.Span.End <= mention.Syntax.SpanStart
            && IsAdded(call, scope)
            && mention.Variable().Is(call.Argument(0)?.Bare().Variable()));

    // A closed MemoryStream or StringWriter still gives what was written to it.
    private static bool OnlyCopiesBuffer(IInvocationOperation call) =>
        call.Parent is IInvocationOperation { TargetMethod.Name: "ToArray" or "GetBuffer" or "ToString" } next && next.Instance == call;

    private static bool IsReassigned(ISymbol variable, IOperation body) =>
        body.Descendants().Any(part => variable.Is(part.Variable()) && part.IsWritten());

    private IEnumerable<Diagnostic> CheckCall(IInvocationOperation call)
    {
        if (call.TargetMethod.Guard() != GuardKind.Releases || OnlyCopiesBuffer(call))
        {
            return [];
        }

        return
            from argument in call.Arguments
            where argument.Parameter?.Callback()?.ReturnType.WithoutTask() is ITypeParameterSymbol
            from lambda in argument.Value.Lambdas()
            from owner in lambda.Symbol.Parameters.Take(1)
            from value in Returned(lambda.Body, owner)
            select At(value.Syntax.GetLocation(), call.TargetMethod.Name);
    }

    private IEnumerable<Diagnostic> CheckScope(IVariableDeclaratorOperation declarator) =>
        declarator.Symbol is { IsUsing: true } scope
        && scope.Type.IsScope()
        && declarator.Ancestors().FirstOrDefault(parent => parent is IUsingOperation or IBlockOperation) is { } body
            ? Returned(body, scope).Select(value => At(value.Syntax.GetLocation(), scope.Name))
            : [];
}
