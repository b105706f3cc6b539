using Microsoft.CodeAnalysis;

namespace Unfazed.Analyzers;

/// <summary>What a member's type is, as far as equality goes.</summary>
internal static class TypeFacts
{
    private const string Generic = "System.Collections.Generic.";

    public static bool IsPrimitive(ITypeSymbol type) => type.SpecialType is >= SpecialType.System_Boolean and <= SpecialType.System_Double;

    /// <summary>Whether <c>==</c> says what <c>Equals</c> does. For NaN it does not.</summary>
    public static bool HasExactOperator(ITypeSymbol type) => type.TypeKind == TypeKind.Enum || type.SpecialType == SpecialType.System_String
        || (IsPrimitive(type) && type.SpecialType is not (SpecialType.System_Single or SpecialType.System_Double));

    /// <summary>Whether the type's own Equals is sure not to reach other objects.</summary>
    public static bool IsLeaf(ITypeSymbol type) => type.IsUnmanagedType
        || type.Id() is "System.String" or "System.Uri" or "System.Version" or "System.Type" or "System.Numerics.BigInteger";

    public static bool IsInlineArray(ITypeSymbol type) =>
        type.GetAttributes().Any(attribute => attribute.AttributeClass.Id() == "System.Runtime.CompilerServices.InlineArrayAttribute");

    public static bool IsEnumerable(ITypeSymbol type) =>
        type.SpecialType != SpecialType.System_String && Interfaces(type, "System.Collections.IEnumerable").Any();

    public static bool IsFrameworkCollection(ITypeSymbol type) => IsEnumerable(type) && IsInCollectionsNamespace(type);

    public static bool IsUntypedCollection(ITypeSymbol type) =>
        type.Lineage().Any(ancestor => ancestor.NamespaceName() == "System.Collections"
            && ancestor.Name is "IEnumerable" or "ICollection" or "IList" or "IDictionary" or "ArrayList" or "BitArray" or "Hashtable");

    /// <summary>
    /// Whether an enumerable type is left to its own Equals. A subclass of a framework collection says so by implementing IEquatable,
    /// since that is all that Meta can see.
    /// </summary>
    public static bool HasOwnEquality(ITypeSymbol type) => !IsFrameworkCollection(type)
        && (Interfaces(type, "System.IEquatable`1").Any(contract => type.Lineage().Any(contract.TypeArguments[0].IsSameAs))
            || type.Lineage().Any(ancestor => ancestor.IsMarked())
            || (!type.Lineage().Any(IsFrameworkCollection)
                && type.Lineage().Any(ancestor => ancestor.ObjectEquals() is { IsOverride: true })));

    /// <summary>Whether it is a class with no Equals but object's. An abstract one may leave that to its subclasses.</summary>
    public static bool HasOnlyIdentity(ITypeSymbol type) =>
        type is { TypeKind: TypeKind.Class, IsAbstract: false, SpecialType: not SpecialType.System_Object }
        && !Interfaces(type, "System.IEquatable`1").Any()
        && !type.Lineage().Any(ancestor => ancestor.IsMarked() || ancestor.ObjectEquals() is { IsOverride: true });

    public static bool HasOwnText(ITypeSymbol type) => type.Lineage()
        .Any(ancestor => !IsInCollectionsNamespace(ancestor) && ancestor.Parameterless("ToString") is { IsOverride: true });

    public static bool IsJsonNode(ITypeSymbol type) => type.Lineage().Any(ancestor => ancestor.Id() == "System.Text.Json.Nodes.JsonNode");

    /// <summary>The one type that it enumerates, if there is exactly one.</summary>
    public static ITypeSymbol? ItemOf(ITypeSymbol type) =>
        Interfaces(type, Generic + "IEnumerable`1").Select(contract => contract.TypeArguments[0])
            .Distinct(SymbolEqualityComparer.Default).ToList() is [ITypeSymbol item] ? item : null;

    public static bool IsDictionary(ITypeSymbol type) =>
        Interfaces(type, Generic + "IDictionary`2", Generic + "IReadOnlyDictionary`2").Any();

    /// <summary>The name of an ItemOrder.</summary>
    public static string OrderOf(ITypeSymbol type) =>
        Interfaces(type, Generic + "ISet`1", Generic + "IReadOnlySet`1", "System.Collections.Immutable.IImmutableSet`1").Any()
        || type.Lineage().Any(ancestor => ancestor.Id() == "System.Collections.Concurrent.ConcurrentBag`1") ? "Any"
        : type.Id() is Generic + "IEnumerable`1" or Generic + "ICollection`1" or Generic + "IReadOnlyCollection`1" ? "OfValue"
        : "Fixed";

    /// <summary>A public member of a user's collection type that comparing the items alone would ignore.</summary>
    public static ISymbol? StateBesideItems(ITypeSymbol type) => type.Lineage()
        .Concat(type.TypeKind == TypeKind.Interface ? type.AllInterfaces : [])
        .Where(part => !IsInCollectionsNamespace(part))
        .SelectMany(part => part.GetMembers())
        .Where(member => member is { IsStatic: false, DeclaredAccessibility: Accessibility.Public })
        .Where(
            member => member is IFieldSymbol or IPropertySymbol { IsIndexer: false } or IMethodSymbol { Name: "Equals", IsOverride: true })
        .FirstOrDefault(member => !type.AllInterfaces.Any(
            contract => IsInCollectionsNamespace(contract) && contract.MemberNames.Contains(member.Name)));

    /// <summary>A tuple's items, each with the path that reads it, or null for any other type.</summary>
    public static IEnumerable<(string Path, ITypeSymbol Type)>? TupleParts(ITypeSymbol type) =>
        type is INamedTypeSymbol { Name: "Tuple" or "ValueTuple", Arity: > 0 } tuple && tuple.NamespaceName() == "System"
            ? tuple.TypeArguments.SelectMany((part, i) => i == 7 && TupleParts(part) is { } rest
                ? rest.Select(inner => ("Rest." + inner.Path, inner.Type))
                : [(i == 7 ? "Rest" : $"Item{i + 1}", part)])
            : null;

    private static bool IsInCollectionsNamespace(ITypeSymbol type) =>
        type.NamespaceName()?.StartsWith("System.Collections", StringComparison.Ordinal) == true || type.Id() == "System.ArraySegment`1";

    private static IEnumerable<INamedTypeSymbol> Interfaces(ITypeSymbol type, params string[] ids) =>
        type.AllInterfaces.Concat(type.Lineage()).Where(contract => ids.Contains(contract.Id()));
}
