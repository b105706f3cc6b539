using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;
using Unfazed.Analyzers.Usage;

namespace Unfazed.Analyzers.Suggestions;

/// <summary>Tells code that an exception may skip from code that someone relies on. What is not known to be harmless counts.</summary>
internal static class Effects
{
    private static readonly string[] LogUpkeep = ["Flush", "Close", "Dispose", "Save", "Commit", "End", "Stop"];

    /// <summary>Whether the operation itself, apart from its operands, does more than log or work out a value.</summary>
    public static bool Has(IOperation operation) => operation switch
    {
        IAssignmentOperation assignment => !IsPrivate(assignment.Target),
        IIncrementOrDecrementOperation step => !IsPrivate(step.Target),
        IInvocationOperation call => !WritesLog(call) && !OnlyComputes(call.TargetMethod),
        IObjectCreationOperation => operation.Parent is IExpressionStatementOperation || operation.Type.IsDisposable(),
        IBranchOperation branch => branch.BranchKind == BranchKind.GoTo,
        IAnonymousFunctionOperation => operation.Descendants().Any(Has),
        IUsingOperation or IUsingDeclarationOperation or IEventAssignmentOperation => true,
        IMethodReferenceOperation or IDynamicInvocationOperation or IFunctionPointerInvocationOperation => true,
        _ => operation.Kind == OperationKind.YieldReturn || LambdaBody.Awaits(operation),
    };

    private static bool WritesLog(IInvocationOperation call) => call.TargetMethod is { ReturnsVoid: true, Name: var name }
        && Handlers.Logs(call)
        && !LogUpkeep.Any(verb => name.StartsWith(verb, StringComparison.Ordinal));

    private static bool OnlyComputes(IMethodSymbol method) => !method.ReturnsVoid && method switch
    {
        { Name: nameof(ToString) or nameof(GetType) } => true,
        { ContainingType.Name: "ControllerBase" or "Controller" or "Results" or "TypedResults" } =>
            method.IsIn("Microsoft.AspNetCore") && !method.ReturnType.IsAwaitable(),
        { Name: "Empty" or "FromResult" } or { ContainingType.Name: "String" or "Math" or "Enumerable" or "Nullable" or "TimeSpan" } =>
            method.IsIn("System"),
        _ => method.Name is "Success" or "Failure" or "Some" or "None" && method.IsOurs(),
    };

    /// <summary>Whether nothing can read the target once an exception has left the method.</summary>
    private static bool IsPrivate(IOperation target) => target switch
    {
        IDiscardOperation => true,
        IMemberReferenceOperation { Instance: IInstanceReferenceOperation self } =>
            self.ReferenceKind == InstanceReferenceKind.ImplicitReceiver,
        IDeclarationExpressionOperation declared => IsPrivate(declared.Expression),
        ITupleOperation tuple => tuple.Elements.All(IsPrivate),
        ILocalReferenceOperation { Local: { IsRef: false } local } =>
            local.ContainingSymbol.Is(target.SemanticModel!.GetEnclosingSymbol(target.Syntax.SpanStart))
            && local.References(target).All(use => use.Function() == target.Function() && !IsInFinally(use)),
        _ => false,
    };

    private static bool IsInFinally(IOperation operation) => operation.Syntax.FirstAncestorOrSelf<FinallyClauseSyntax>() is not null;
}
