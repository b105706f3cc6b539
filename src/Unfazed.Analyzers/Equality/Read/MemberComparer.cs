using Microsoft.CodeAnalysis;

namespace Unfazed.Analyzers;

/// <summary>The comparer that [IgnoreCase] or [CompareWith] asks for.</summary>
/// <param name="Type">The type of <paramref name="Expression"/>.</param>
/// <param name="Expression">The code that gets it.</param>
/// <param name="Source">The field, property or constructor that the code names.</param>
internal sealed record MemberComparer(ITypeSymbol Type, string Expression, ISymbol Source)
{
    public static MemberComparer? IgnoringCase(MarkedType user) =>
        user.Compilation.GetTypeByMetadataName("System.StringComparer") is { } holder ? Static(holder, "OrdinalIgnoreCase", user) : null;

    /// <summary>Null unless the attribute names a comparer that <paramref name="user"/> can get at.</summary>
    public static MemberComparer? From(AttributeData attribute, MarkedType user)
    {
        if (attribute.ConstructorArguments is not [{ Kind: TypedConstantKind.Type, Value: INamedTypeSymbol holder }, { Value: var member }]
            || holder.IsUnboundGenericType)
        {
            return null;
        }

        if (member is string name)
        {
            return Static(holder, name, user);
        }

        IMethodSymbol? constructor = holder.InstanceConstructors.FirstOrDefault(candidate => candidate.Parameters.IsEmpty
            && candidate.DeclaredAccessibility != Accessibility.Protected && IsUsable(candidate, user));
        bool canCreate = !holder.IsAbstract
            && !holder.Lineage().SelectMany(type => type.GetMembers())
                .Any(part => part is IPropertySymbol { IsRequired: true } or IFieldSymbol { IsRequired: true });
        return Static(holder, "Instance", user) ?? Static(holder, "Default", user)
            ?? (canCreate && constructor is not null ? new(holder, $"new {user.Names.Of(holder)}()", constructor) : null);
    }

    public bool Fits(ITypeSymbol type, Compilation compilation) =>
        compilation.GetTypeByMetadataName("System.Collections.Generic.IEqualityComparer`1") is { } contract
        && compilation.ClassifyCommonConversion(Type, contract.Construct(type)) is { IsImplicit: true, IsUserDefined: false };

    // Only the holder's own members count: one derived from EqualityComparer<T> inherits a Default that is not itself.
    private static MemberComparer? Static(INamedTypeSymbol holder, string name, MarkedType user) =>
        holder.GetMembers(name).FirstOrDefault() switch
        {
            IFieldSymbol { IsStatic: true } field when IsUsable(field, user) => new(field.Type, Read(holder, name, user), field),
            IPropertySymbol { IsStatic: true, GetMethod: { } getter } property when IsUsable(property, user) && IsUsable(getter, user) =>
                new(property.Type, Read(holder, name, user), property),
            _ => null,
        };

    private static string Read(INamedTypeSymbol holder, string name, MarkedType user) =>
        $"{user.Names.Of(holder)}.{SymbolText.Identifier(name)}";

    private static bool IsUsable(ISymbol symbol, MarkedType user) =>
        user.Compilation.IsSymbolAccessibleWithin(symbol, user.Symbol) && !ObsoleteUse.IsError([symbol]);
}
