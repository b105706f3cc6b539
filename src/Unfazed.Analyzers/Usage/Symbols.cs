using Microsoft.CodeAnalysis;

namespace Unfazed.Analyzers.Usage;

/// <summary>Questions about the framework's types and the user's.</summary>
internal static class Symbols
{
    public static bool IsAwaitable(this ITypeSymbol? type) =>
        type.WithoutNullable() is { } plain && !plain.GetMembers("GetAwaiter").IsEmpty;

    public static ITypeSymbol? WithoutNullable(this ITypeSymbol? type) =>
        type is INamedTypeSymbol { OriginalDefinition.SpecialType: SpecialType.System_Nullable_T } nullable
            ? nullable.TypeArguments[0]
            : type;

    /// <summary>The T of a task of T; any other type as it is.</summary>
    public static ITypeSymbol? WithoutTask(this ITypeSymbol? type) =>
        type.WithoutNullable() is INamedTypeSymbol { Arity: 1 } task && task.IsAwaitable() ? task.TypeArguments[0] : type.WithoutNullable();

    public static bool IsDisposable(this ITypeSymbol? type) =>
        type.IsOrImplements(SpecialType.System_IDisposable) || type.IsAsyncDisposable();

    public static bool IsAsyncDisposable(this ITypeSymbol? type) =>
        type is not null && type.AllInterfaces.Append(type).Any(contract => contract.Name == "IAsyncDisposable");

    public static bool IsOrImplements(this ITypeSymbol? type, SpecialType contract) =>
        type is not null
        && (type.OriginalDefinition.SpecialType == contract || type.AllInterfaces.Any(i => i.OriginalDefinition.SpecialType == contract));

    /// <summary>Whether the type holds its items, as a sequence that makes them on demand does not.</summary>
    public static bool IsCollection(this ITypeSymbol? type) =>
        type is IArrayTypeSymbol
        || type.IsOrImplements(SpecialType.System_Collections_Generic_ICollection_T)
        || type.IsOrImplements(SpecialType.System_Collections_Generic_IReadOnlyCollection_T);

    public static IEnumerable<ITypeSymbol> SelfAndBases(this ITypeSymbol? type)
    {
        for (; type is not null; type = type.BaseType)
        {
            yield return type;
        }
    }

    public static bool IsIn(this ISymbol symbol, string namespaceName) =>
        symbol.ContainingNamespace?.ToDisplayString() is { } name
        && (name == namespaceName || name.StartsWith(namespaceName + ".", StringComparison.Ordinal));

    public static bool HasAttribute(this ISymbol symbol, string name) => symbol.GetAttributes().Any(a => a.AttributeClass?.Name == name);

    public static bool Is(this ISymbol? symbol, ISymbol? other) => SymbolEqualityComparer.Default.Equals(symbol, other);
}
