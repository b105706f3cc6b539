using Microsoft.CodeAnalysis;
using Unfazed.Analyzers.Usage;

namespace Unfazed.Analyzers.Suggestions;

/// <summary>Recognizes the framework's types for cancellation.</summary>
internal static class CancellationTypes
{
    public static bool IsToken(this ITypeSymbol? type) => type?.Name == nameof(CancellationToken) && type.IsIn("System.Threading");

    public static bool IsCancellation(this ITypeSymbol? type) => type?.Name == nameof(OperationCanceledException) && type.IsIn("System");

    public static bool IsAnyCancellation(this ITypeSymbol? type) => type.SelfAndBases().Any(IsCancellation);

    /// <summary>Whether a catch of this type gets cancellation without naming it. A catch with no type is one of <c>object</c>.</summary>
    public static bool IsBaseOfCancellation(this ITypeSymbol type) =>
        type.Name is nameof(Object) or nameof(Exception) or nameof(SystemException) && type.IsIn("System");
}
