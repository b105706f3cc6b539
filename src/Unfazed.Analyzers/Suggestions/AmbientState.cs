using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;
using Unfazed.Analyzers.Usage;

namespace Unfazed.Analyzers.Suggestions;

/// <summary>
/// What a pipeline's lambda puts in an <c>AsyncLocal</c>, the culture or the current activity does not reach the next item, nor the code
/// after the run. If the lambda is async, it does not reach the handler either.
/// </summary>
internal static class AmbientState
{
    private const int MaxCallDepth = 3;

    /// <summary>Whether the code, or source that it calls, is seen to assign such state.</summary>
    public static bool IsSetBy(IOperation code) => IsSetBy(code, MaxCallDepth, followed: []);

    /// <summary>Any synchronous code that cannot be seen into may.</summary>
    public static bool MayBeSetBy(IOperation operation) => operation switch
    {
        IInvocationOperation call => !IsAsync(call) && !IsLogCall(call) && !KeepsNone(call.TargetMethod),
        IObjectCreationOperation { Constructor: { } made } =>
            !made.IsImplicitlyDeclared && !made.ContainingType.IsRecord && !KeepsNone(made),
        IPropertyReferenceOperation { Property: var property } => IsAssigned(operation) && !IsAuto(property) && !KeepsNone(property),
        _ => operation is IDynamicInvocationOperation,
    };

    private static bool IsSetBy(IOperation code, int depth, HashSet<(SyntaxNode, int)> followed) => code.Descendants().Any(part =>
        (part is IPropertyReferenceOperation { Property: var set } && IsAssigned(part) && set.IsIn("System") && !KeepsNone(set))
        || (depth > 0 && SourceRunBy(part).Any(source =>
            followed.Add((source, depth)) && Origins.Bind(source, code.SemanticModel!) is { } body && IsSetBy(body, depth - 1, followed))));

    private static IEnumerable<SyntaxNode> SourceRunBy(IOperation operation)
    {
        var method = operation switch
        {
            IInvocationOperation { TargetMethod.IsAsync: false } call => call.TargetMethod,
            IObjectCreationOperation creation => creation.Constructor,
            IPropertyReferenceOperation reference when IsAssigned(reference) => reference.Property.SetMethod,
            _ => null,
        };
        return method?.DeclaringSyntaxReferences
            .Where(declared => operation.SemanticModel!.Compilation.ContainsSyntaxTree(declared.SyntaxTree))
            .Select(declared => declared.GetSyntax()) ?? [];
    }

    private static bool IsAssigned(IOperation target) => target.IsWritten() || target.Parent is IIncrementOrDecrementOperation;

    // An async method undoes its own changes. An awaited one whose body is out of sight is taken for async.
    private static bool IsAsync(IInvocationOperation call) => call.TargetMethod.OriginalDefinition is var method
        && (method.IsAsync || (call.Type.IsAwaitable() && (method.IsAbstract || method.DeclaringSyntaxReferences.IsEmpty)));

    private static bool IsLogCall(IInvocationOperation call) => call.TargetMethod.ReturnsVoid && Handlers.Logs(call);

    private static bool IsAuto(IPropertySymbol property) =>
        property.ContainingType.GetMembers().OfType<IFieldSymbol>().Any(field => property.Is(field.AssociatedSymbol));

    private static bool KeepsNone(ISymbol member) =>
        member.IsIn("System")
        && !member.IsIn("System.Transactions")
        && member.ContainingType is { TypeKind: not TypeKind.Delegate, Name: not ("AsyncLocal" or "ExecutionContext") }
        && !member.ContainingType.Name.StartsWith("Activity", StringComparison.Ordinal)
        && !member.Name.StartsWith("Current", StringComparison.Ordinal);
}
