using System.Collections.Immutable;
using Microsoft.CodeAnalysis;

namespace Unfazed.Analyzers.Guarding;

/// <summary>Small questions about symbols.</summary>
internal static class SymbolFacts
{
    public const string CodeAnalysis = "System.Diagnostics.CodeAnalysis";

    public static ITypeSymbol? AsType(this TypedConstant constant) =>
        constant.Kind == TypedConstantKind.Type ? constant.Value as ITypeSymbol : null;

    public static bool Is(this ITypeSymbol? type, string @namespace, string metadataName) =>
        type is INamedTypeSymbol { ContainingType: null } && type.MetadataName == metadataName && type.NamespaceName() == @namespace;

    /// <summary>Whether any of the attributes is one of these, named without the suffix, from System.Diagnostics.CodeAnalysis.</summary>
    public static bool Has(this IEnumerable<AttributeData> attributes, params string[] names) =>
        attributes.Any(attribute => attribute.IsOneOf(names));

    public static bool IsOneOf(this AttributeData attribute, params string[] names) =>
        names.Any(name => attribute.AttributeClass.Is(CodeAnalysis, name + "Attribute"));

    public static bool IsPointer(this ITypeSymbol type) => type.TypeKind is TypeKind.Pointer or TypeKind.FunctionPointer;

    public static bool IsStackOnly(this ITypeSymbol type) => type.IsRefLikeType || type is ITypeParameterSymbol { AllowsRefLikeType: true };

    public static ITypeSymbol WithoutNullable(this ITypeSymbol type) =>
        type is INamedTypeSymbol { OriginalDefinition.SpecialType: SpecialType.System_Nullable_T } nullable
            ? nullable.TypeArguments[0]
            : type;

    /// <summary>The type, then the types that it is nested in.</summary>
    public static IEnumerable<INamedTypeSymbol> WithContainers(this INamedTypeSymbol type) =>
        type.ContainingType is { } outer ? outer.WithContainers().Prepend(type) : [type];

    /// <summary>The type, its base classes and its interfaces; for a type parameter, those of its constraints.</summary>
    public static IEnumerable<ITypeSymbol> AndSupertypes(this ITypeSymbol type) => (type switch
    {
        ITypeParameterSymbol parameter => parameter.ConstraintTypes.SelectMany(AndSupertypes),
        _ => (type.BaseType?.AndSupertypes() ?? []).Concat(type.AllInterfaces),
    }).Prepend(type);

    /// <summary>The type and every type that its name is made of.</summary>
    public static IEnumerable<ITypeSymbol> Parts(this ITypeSymbol type) => (type switch
    {
        IArrayTypeSymbol array => [array.ElementType],
        IPointerTypeSymbol pointer => [pointer.PointedAtType],
        IFunctionPointerTypeSymbol function => function.Signature.SignatureTypes(),
        INamedTypeSymbol { ContainingType: { } outer } named => [outer, .. named.TypeArguments],
        INamedTypeSymbol named => named.TypeArguments,
        _ => [],
    }).SelectMany(Parts).Prepend(type);

    /// <summary>A method itself, or the accessors of a property or an event that an implementation must have.</summary>
    public static IEnumerable<IMethodSymbol> Methods(this ISymbol member) => (member switch
    {
        IPropertySymbol property => [property.GetMethod, property.SetMethod],
        IEventSymbol @event => [@event.AddMethod, @event.RemoveMethod],
        _ => new[] { member as IMethodSymbol },
    }).OfType<IMethodSymbol>().Where(method => method.DeclaredAccessibility != Accessibility.Private);

    public static ImmutableArray<IParameterSymbol> Parameters(this ISymbol member) =>
        (member as IMethodSymbol)?.Parameters ?? (member as IPropertySymbol)?.Parameters ?? ImmutableArray<IParameterSymbol>.Empty;

    public static IEnumerable<ITypeSymbol> SignatureTypes(this ISymbol member) => member.Methods().SelectMany(method => method.Parameters
        .Select(parameter => parameter.Type)
        .Append(method.ReturnType)
        .Concat(method.TypeParameters.SelectMany(parameter => parameter.ConstraintTypes)));

    /// <summary>A text that is the same for two types that overload resolution cannot tell apart.</summary>
    public static string Identity(this ITypeSymbol type) => type.ToDisplayString(SymbolDisplayFormat.FullyQualifiedFormat);

    /// <inheritdoc cref="Identity(ITypeSymbol)"/>
    public static string Identity(this IEnumerable<IParameterSymbol> parameters) =>
        string.Join(", ", parameters.Select(parameter => $"{parameter.RefKind} {parameter.Type.Identity()}"));
}
