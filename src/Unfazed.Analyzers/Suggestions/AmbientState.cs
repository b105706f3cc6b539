using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;
using Unfazed.Analyzers.Usage;

namespace Unfazed.Analyzers.Suggestions;

/// <summary>
/// What an async lambda puts in an <c>AsyncLocal</c>, the culture or the current activity is undone when it returns, so the handler and
/// the next item would not see it. Any synchronous code that cannot be seen into may do that.
/// </summary>
internal static class AmbientState
{
    public static bool MayBeSetBy(IOperation operation) => operation switch
    {
        IInvocationOperation call => !IsAsync(call) && !IsLogCall(call) && !KeepsNone(call.TargetMethod),
        IObjectCreationOperation { Constructor: { } made } =>
            !made.IsImplicitlyDeclared && !made.ContainingType.IsRecord && !KeepsNone(made),
        IPropertyReferenceOperation { Property: var property } =>
            (operation.IsWritten() || operation.Parent is IIncrementOrDecrementOperation) && !IsAuto(property) && !KeepsNone(property),
        _ => operation is IDynamicInvocationOperation,
    };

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
