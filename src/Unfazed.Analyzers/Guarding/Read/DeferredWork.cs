using Microsoft.CodeAnalysis;

namespace Unfazed.Analyzers.Guarding;

/// <summary>Recognizes values that do their work, and so fail, after the call that returned them.</summary>
internal static class DeferredWork
{
    // Bounds the search in a type such as Tree<T> : IEnumerable<Tree<Tree<T>>>.
    private const int MaxNesting = 4;

    public static bool IsAwaitable(ITypeSymbol? type) => type is ITypeParameterSymbol parameter
        ? parameter.ConstraintTypes.Any(IsAwaitable)
        : type is not null && (!type.GetMembers("GetAwaiter").IsEmpty || IsAwaitable(type.BaseType));

    /// <summary>Whether the type is a query that runs when it is read.</summary>
    public static bool IsQuery(ITypeSymbol type) => type.AndSupertypes().Any(each =>
        each.Is("System.Linq", "IQueryable")
        || each.Is("System.Linq", "IOrderedEnumerable`1")
        || each.Is("System.Linq", "ParallelQuery")
        || each.Is("System.Collections.Generic", "IAsyncEnumerable`1"));

    /// <summary>Whether a sequence, an <c>Option</c> or a <c>Result</c> has tasks or queries in it.</summary>
    public static bool IsHeldBy(ITypeSymbol type, int nesting = 0) => nesting < MaxNesting
        && Contents(type).Any(item => IsAwaitable(item.WithoutNullable()) || IsQuery(item) || IsHeldBy(item, nesting + 1));

    private static IEnumerable<ITypeSymbol> Contents(ITypeSymbol type) => type is IArrayTypeSymbol array
        ? [array.ElementType]
        : type.WithoutNullable().AndSupertypes().OfType<INamedTypeSymbol>().Where(IsContainer).Select(each => each.TypeArguments.Last());

    private static bool IsContainer(INamedTypeSymbol type) => type.NamespaceName() switch
    {
        "System.Collections.Generic" =>
            type.MetadataName is "IEnumerable`1" or "IAsyncEnumerable`1" or "IEnumerator`1" or "IAsyncEnumerator`1" or "KeyValuePair`2",
        "Unfazed" => type.MetadataName is "Option`1" or "Result`1",
        _ => false,
    };
}
