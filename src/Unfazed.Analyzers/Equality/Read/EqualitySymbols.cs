using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Unfazed.Analyzers;

/// <summary>Questions about symbols that several readers of [ValueEquality] ask.</summary>
internal static class EqualitySymbols
{
    public const string ValueEquality = "ValueEquality";

    public static string? UnfazedName(this AttributeData attribute) =>
        attribute.AttributeClass is { ContainingNamespace: { Name: "Unfazed", ContainingNamespace.IsGlobalNamespace: true } } type
        && type.Name.EndsWith("Attribute", StringComparison.Ordinal)
            ? type.Name.Substring(0, type.Name.Length - "Attribute".Length)
            : null;

    public static AttributeData? Attribute(this ISymbol symbol, string name) =>
        symbol.GetAttributes().FirstOrDefault(attribute => attribute.UnfazedName() == name);

    public static bool Has(this ISymbol symbol, string attribute) => symbol.Attribute(attribute) is not null;

    /// <summary>A top-level type's name with its namespace and arity, such as <c>System.Memory`1</c>.</summary>
    public static string Id(this ITypeSymbol? type) =>
        type is INamedTypeSymbol { ContainingType: null } ? $"{type.NamespaceName()}.{type.MetadataName}" : "";

    public static bool IsSameAs(this ISymbol? symbol, ISymbol? other) => SymbolEqualityComparer.Default.Equals(symbol, other);

    /// <summary>The type and its base classes, nearest first, without those that every class or struct has.</summary>
    public static IEnumerable<INamedTypeSymbol> Lineage(this ITypeSymbol? type)
    {
        for (var next = type as INamedTypeSymbol; next is not null; next = next.BaseType)
        {
            if (next.SpecialType is not (SpecialType.System_Object or SpecialType.System_ValueType) && next.TypeKind != TypeKind.Error)
            {
                yield return next;
            }
        }
    }

    /// <summary>The type and every type in its name: elements and type arguments.</summary>
    public static IEnumerable<ITypeSymbol> Constituents(this ITypeSymbol type) => (type switch
    {
        IArrayTypeSymbol array => array.ElementType.Constituents(),
        INamedTypeSymbol named => named.TypeArguments.SelectMany(Constituents).Concat(named.ContainingType?.Constituents() ?? []),
        _ => [],
    }).Prepend(type);

    /// <summary>Whether the user wrote it. The analyzer also sees what the generator added.</summary>
    public static bool IsHandWritten(this ISymbol member) => !member.IsImplicitlyDeclared && !member.Locations.Any(
        location => location.SourceTree?.FilePath.EndsWith($".{ValueEquality}.g.cs", StringComparison.Ordinal) == true);

    public static IMethodSymbol? Method(this ITypeSymbol type, string name, Func<ITypeSymbol, bool> parameter) => type.GetMembers(name)
        .OfType<IMethodSymbol>()
        .FirstOrDefault(method => method is { Arity: 0, Parameters: [{ RefKind: RefKind.None } only] } && parameter(only.Type));

    public static IMethodSymbol? ObjectEquals(this ITypeSymbol type) =>
        type.Method("Equals", parameter => parameter.SpecialType == SpecialType.System_Object || parameter.TypeKind == TypeKind.Dynamic);

    public static IMethodSymbol? TypedEquals(this ITypeSymbol type) => type.Method("Equals", type.IsSameAs);

    public static IMethodSymbol? PrintMembers(this ITypeSymbol type) =>
        type.Method("PrintMembers", parameter => parameter.Id() == "System.Text.StringBuilder");

    /// <summary>A parameterless method of that name, or any other kind of member that takes the name.</summary>
    public static ISymbol? Parameterless(this ITypeSymbol type, string name) =>
        type.GetMembers(name).FirstOrDefault(member => member is not IMethodSymbol method || method is { Arity: 0, Parameters: [] });

    public static IEnumerable<IParameterSymbol> PrimaryParameters(this INamedTypeSymbol type) => type.InstanceConstructors
        .Where(constructor => constructor.DeclaringSyntaxReferences.Any(reference => reference.GetSyntax() is TypeDeclarationSyntax))
        .SelectMany(constructor => constructor.Parameters);

    /// <summary>The fields, auto-properties and captured primary constructor parameters that the type itself declares, in order.</summary>
    public static IEnumerable<ISymbol> State(this INamedTypeSymbol type) => type.PrimaryParameters()
        .Where(parameter => !type.GetMembers($"<{parameter.Name}>P").IsEmpty)
        .Concat(type.GetMembers().Where(member => !member.IsStatic
            && (member is IFieldSymbol { IsImplicitlyDeclared: false, CanBeReferencedByName: true }
                || (member is IPropertySymbol property && property.IsAuto()))));

    public static ITypeSymbol ValueType(this ISymbol state) =>
        (state as IFieldSymbol)?.Type ?? (state as IPropertySymbol)?.Type ?? ((IParameterSymbol)state).Type;

    public static bool IsAuto(this IPropertySymbol property) => property.DeclaringSyntaxReferences.IsEmpty
        ? property.Name != "EqualityContract" && property.GetMethod?.GetAttributes().Any(
            attribute => attribute.AttributeClass.Id() == "System.Runtime.CompilerServices.CompilerGeneratedAttribute") == true
        : property.ContainingType.GetMembers().Any(member => member is IFieldSymbol field && field.AssociatedSymbol.IsSameAs(property));

    public static IEnumerable<IPropertySymbol> Overridden(this ISymbol member)
    {
        for (IPropertySymbol? next = (member as IPropertySymbol)?.OverriddenProperty; next is not null; next = next.OverriddenProperty)
        {
            yield return next;
        }
    }
}
