using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;

namespace Unfazed.Analyzers.Usage;

/// <summary>Tells what work an expression puts off until it is enumerated. A sequence of unknown origin counts as eager.</summary>
internal static class LazySequence
{
    /// <summary>The lazy calls that the value is made of, back to the collections that they start from.</summary>
    public static IReadOnlyList<IInvocationOperation> DeferredCalls(IOperation value)
    {
        var calls = new List<IInvocationOperation>();
        var seen = new HashSet<IOperation>();
        var pending = new Stack<IOperation>([value]);
        while (pending.Count > 0)
        {
            foreach (var source in pending.Pop().Branches().Select(Operations.Bare).Where(seen.Add))
            {
                if (source is ILocalReferenceOperation local && MayBeLazy(local.Type) && local.OnlyValue() is { } initial)
                {
                    pending.Push(initial);
                }
                else if (source is IInvocationOperation call && IsLazy(call.TargetMethod))
                {
                    calls.Add(call);
                    call.ChildOperations.Select(input => (input as IArgumentOperation)?.Value ?? input).ToList().ForEach(pending.Push);
                }
            }
        }

        return calls;
    }

    /// <summary>Whether enumerating runs code that can fail. Skip or Concat over a list does not.</summary>
    public static bool CanFail(IInvocationOperation call) =>
        IsLazySource(call.TargetMethod)
        || call.TargetMethod is { Name: "Cast" or "RequireNotNull" } or { ContainingType.Name: "Queryable" }
        || call.Arguments.Any(argument => argument.Value.Bare().Type?.TypeKind == TypeKind.Delegate);

    /// <summary>Whether the method does its own work on demand, whatever its arguments.</summary>
    public static bool IsLazySource(IMethodSymbol method) => MayBeLazy(method.ReturnType) && (IsIterator(method) || ReadsFiles(method));

    public static bool ReadsFiles(IMethodSymbol method) =>
        method.ContainingType.Name is "File" or "Directory" or "DirectoryInfo" && method.IsIn("System.IO");

    public static bool MayBeLazy(ITypeSymbol? type) =>
        type.IsPipeline() || type?.Name is "IEnumerable" or "IOrderedEnumerable" or "IAsyncEnumerable" or "IOrderedAsyncEnumerable"
            or "IQueryable" or "IOrderedQueryable" or "ParallelQuery" or "OrderedParallelQuery";

    public static bool IsLazy(IMethodSymbol method) =>
        MayBeLazy(method.OriginalDefinition.ReturnType)
        && (method.IsOurs() || method.IsIn("System.Linq") || IsLazySource(method));

    // The framework's own operators are judged by their arguments, whichever way they are written.
    private static bool IsIterator(IMethodSymbol method) =>
        !method.IsOurs()
        && !method.IsIn("System.Linq")
        && (method.OriginalDefinition.IsIterator
            || method.HasAttribute("IteratorStateMachineAttribute")
            || method.HasAttribute("AsyncIteratorStateMachineAttribute"));
}
