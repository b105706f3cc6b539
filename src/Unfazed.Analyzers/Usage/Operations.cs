using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;

namespace Unfazed.Analyzers.Usage;

/// <summary>Follows values through the operation tree.</summary>
internal static class Operations
{
    /// <summary>The expression inside any conversions, query syntax and <c>?.</c>.</summary>
    public static IOperation Bare(this IOperation operation) => operation switch
    {
        IConversionOperation { OperatorMethod: null } conversion => conversion.Operand.Bare(),
        IConditionalAccessOperation access => access.WhenNotNull.Bare(),
        ITranslatedQueryOperation query => query.Operation.Bare(),
        _ => operation,
    };

    /// <summary>Each expression that may supply the value, through <c>?:</c>, <c>??</c> and <c>switch</c>.</summary>
    public static IEnumerable<IOperation> Branches(this IOperation operation) => operation switch
    {
        IConversionOperation { OperatorMethod: null } conversion => conversion.Operand.Branches(),
        IConditionalOperation { WhenFalse: { } other } choice => choice.WhenTrue.Branches().Concat(other.Branches()),
        ICoalesceOperation coalesce => coalesce.Value.Branches().Concat(coalesce.WhenNull.Branches()),
        ISwitchExpressionOperation choice => choice.Arms.SelectMany(arm => arm.Value.Branches()),
        _ => [operation],
    };

    /// <summary>The operations that run as part of this one, and not those of its lambdas and local functions.</summary>
    public static IEnumerable<IOperation> OwnDescendants(this IOperation operation)
    {
        var pending = new Stack<IOperation>(operation.ChildOperations.Reverse());
        while (pending.Count > 0)
        {
            var next = pending.Pop();
            yield return next;
            if (next is not (IAnonymousFunctionOperation or ILocalFunctionOperation))
            {
                foreach (var child in next.ChildOperations.Reverse())
                {
                    pending.Push(child);
                }
            }
        }
    }

    public static IEnumerable<IOperation> Ancestors(this IOperation operation)
    {
        for (var parent = operation.Parent; parent is not null; parent = parent.Parent)
        {
            yield return parent;
        }
    }

    public static IEnumerable<IOperation> ReturnedValues(this IOperation body) => body.OwnDescendants()
        .OfType<IReturnOperation>()
        .SelectMany(exit => exit is { Kind: OperationKind.Return, ReturnedValue: { } value } ? value.Branches() : []);

    /// <summary>What stands before the dot, for an extension method too.</summary>
    public static IOperation? Receiver(this IInvocationOperation call) =>
        (call.TargetMethod.IsExtensionMethod ? call.Instance ?? call.Argument(0) : call.Instance)?.Bare();

    public static IOperation? Argument(this IInvocationOperation call, int ordinal) =>
        call.Arguments.FirstOrDefault(argument => argument.Parameter?.Ordinal == ordinal)?.Value;

    /// <summary>The one value of an argument, or each of a list that is written out in it.</summary>
    public static IEnumerable<IOperation> Elements(this IOperation argument) => argument.Branches().SelectMany(value => value switch
    {
        IConversionOperation { Type.Name: "ReadOnlySpan" } span => span.Operand.Elements(),
        ICollectionExpressionOperation list => list.Elements.SelectMany(Elements),
        IArrayCreationOperation { Initializer: { } list } => list.ElementValues.SelectMany(Elements),
        _ => [value],
    });

    public static IEnumerable<IOperation> Delegates(this IOperation argument) =>
        argument.Elements().Where(value => value.Type?.TypeKind == TypeKind.Delegate);

    /// <summary>The lambdas of an argument, also those that it gets through a local.</summary>
    public static IEnumerable<IAnonymousFunctionOperation> Lambdas(this IOperation argument) => argument.DelegatesThroughLocals()
        .Select(value => (value as IDelegateCreationOperation)?.Target)
        .OfType<IAnonymousFunctionOperation>();

    /// <summary>The lambda or local function that the operation is in; null directly inside a member.</summary>
    public static IOperation? Function(this IOperation operation) =>
        operation.Ancestors().FirstOrDefault(parent => parent is IAnonymousFunctionOperation or ILocalFunctionOperation);

    /// <summary>What the operation is inside, up to its lambda, local function or member.</summary>
    public static IEnumerable<IOperation> OwnAncestors(this IOperation operation) =>
        operation.Ancestors().TakeWhile(parent => parent is not (IAnonymousFunctionOperation or ILocalFunctionOperation));

    /// <summary>False in an async void method, where a new exception ends the process, and in a cleanup, where it hides another.</summary>
    public static bool CanSafelyThrow(this IOperation statement) =>
        statement.SemanticModel!.GetEnclosingSymbol(statement.Syntax.SpanStart) is var function
        && function is not (IMethodSymbol { IsAsync: true, ReturnsVoid: true } or IMethodSymbol { MethodKind: MethodKind.Destructor })
        && function?.Name.Split('.').Last() is not ("Dispose" or "DisposeAsync" or "DisposeAsyncCore")
        && !statement.OwnAncestors().Any(parent => parent is ICatchClauseOperation || parent.Syntax.Parent is FinallyClauseSyntax);

    /// <summary>Where the method is named, so that a finding in a long chain underlines one word.</summary>
    public static Location NameLocation(this IInvocationOperation call) =>
        (call.Syntax is InvocationExpressionSyntax { Expression: MemberAccessExpressionSyntax access } ? access.Name : call.Syntax)
        .GetLocation();

    public static ISymbol? Variable(this IOperation? operation) => operation switch
    {
        ILocalReferenceOperation local => local.Local,
        IParameterReferenceOperation parameter => parameter.Parameter,
        IFieldReferenceOperation field => field.Field,
        _ => null,
    };

    /// <summary>Every mention of the local in the member that holds <paramref name="place"/>.</summary>
    public static IEnumerable<IOperation> References(this ILocalSymbol local, IOperation place) =>
        place.Ancestors().Last().Descendants().Where(operation => local.Is(operation.Variable()));

    /// <summary>The call that makes the value, or the task of it. A task in a variable has an owner, so only calls count.</summary>
    public static IInvocationOperation? Producer(this IOperation? value) => value?.Bare() switch
    {
        IAwaitOperation awaited => awaited.Operation.Producer(),
        IInvocationOperation { TargetMethod.Name: "ConfigureAwait" or "AsTask" or "WaitAsync" or "GetAwaiter" or "GetResult" } call
            when call.Instance is { } task
                && (task.Type.IsAwaitable() || call.TargetMethod.IsIn("System.Runtime.CompilerServices")) => task.Producer(),
        IInvocationOperation call when !call.HandsBack() => call,
        _ => null,
    };

    /// <summary>Whether the call may only pass on a value that is kept elsewhere, as Dequeue, GetOrAdd and Assert.Single do.</summary>
    public static bool HandsBack(this IInvocationOperation call) =>
        call.TargetMethod.OriginalDefinition is { ReturnType: ITypeParameterSymbol value, MethodKind: not MethodKind.DelegateInvoke } method
        && !(method.IsOurs() && method.Parameters.Any(parameter => value.Is(parameter.Callback()?.ReturnType)));

    /// <summary>Whether the statement ends a lambda that a test expects to throw, and that therefore has no value to use.</summary>
    public static bool IsExpectedToThrow(this IExpressionStatementOperation statement) =>
        statement.Parent is IBlockOperation { Parent: IAnonymousFunctionOperation lambda } body
        && body.Operations.Last(operation => operation is not IReturnOperation) == statement
        && lambda.IsExpectedToThrow();

    public static bool IsExpectedToThrow(this IAnonymousFunctionOperation lambda) =>
        lambda.Parent?.Parent?.Parent is IInvocationOperation { TargetMethod: var method }
        && (method.Name.StartsWith("Throw", StringComparison.Ordinal)
            || method is { ContainingType.Name: "Record", Name: "Exception" or "ExceptionAsync" });
}
