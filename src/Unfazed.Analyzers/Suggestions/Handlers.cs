using System.Text.RegularExpressions;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;
using Unfazed.Analyzers.Usage;

namespace Unfazed.Analyzers.Suggestions;

/// <summary>What the block of a catch clause does.</summary>
internal static class Handlers
{
    // Whole words, so that Login and Catalog are no logs.
    private static readonly Regex LogMethod = new("^Log($|[A-Z])(?!(n|ut|ff)($|[A-Z]))");
    private static readonly Regex LogType = new("(^I?Log|Logger|LoggerExtensions)$");

    /// <summary>Goes by names, since every logging library and most applications have their own.</summary>
    public static bool Logs(IInvocationOperation call)
    {
        var method = call.TargetMethod;
        return LogMethod.IsMatch(method.Name)
            || IsLogger(method.ContainingType)
            || IsLogger(call.Receiver()?.Type)
            || (method.ReturnsVoid && method.IsStatic && IsLogger(method.Parameters.FirstOrDefault()?.Type))
            || (method.ContainingType.Name is "Console" or "Debug" or "Trace" && method.IsIn("System"))
            || call.Instance is IPropertyReferenceOperation { Property.ContainingType.Name: "Console" };
    }

    /// <summary>Whether any path ends in an exception, or ends the process.</summary>
    public static bool Throws(IOperation handler) => handler.OwnDescendants().Any(IsThrow);

    public static bool IsThrow(IOperation operation) =>
        operation is IThrowOperation
        || (operation is IInvocationOperation { TargetMethod: var method }
            && (method.HasAttribute("DoesNotReturnAttribute")
                || method.Name == nameof(Task.FromException)
                || method.Name.StartsWith("Throw", StringComparison.Ordinal)
                || method.Name.StartsWith("Rethrow", StringComparison.OrdinalIgnoreCase)));

    public static bool IsInLogCall(this IOperation operation) =>
        operation.Ancestors().TakeWhile(parent => parent is not IBlockOperation).OfType<IInvocationOperation>().Any(Logs);

    private static bool IsLogger(ITypeSymbol? type) => type is not null && LogType.IsMatch(type.Name);
}
