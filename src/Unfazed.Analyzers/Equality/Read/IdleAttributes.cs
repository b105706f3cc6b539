using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Unfazed.Analyzers;

/// <summary>Finds member attributes that nothing reads. An idle [Redacted] would let a secret into the text unnoticed.</summary>
internal static class IdleAttributes
{
    public static IEnumerable<Diagnostic> In(INamedTypeSymbol type) => OnMembers(type).Concat(OnType(type));

    public static IEnumerable<Diagnostic> ForwardedFrom(FieldDeclarationSyntax field, SemanticModel model) =>
        from list in field.AttributeLists
        from attribute in list.Attributes
        where MemberOptions.IsForwarded(attribute) && !MemberOptions.IsForwardedRedacted(attribute)
        let name = (model.GetTypeInfo(attribute).Type as INamedTypeSymbol).UnfazedName()
        where MemberOptions.IsOption(name)
        select Diagnostic.Create(
            EqualityRules.IdleAttribute, attribute.GetLocation(), name, field.Declaration.Variables[0].Identifier.ValueText,
            "the field is compared and printed, not its property; remove 'property:'");

    private static IEnumerable<Diagnostic> OnType(INamedTypeSymbol type)
    {
        if (MarkedType.WantsOperators(type))
        {
            return [];
        }

        string? reason = type.IsRecord ? "a record always has the operators"
            : type.BaseType.Lineage().FirstOrDefault(ancestor => ancestor.IsMarked() && MarkedType.WantsOperators(ancestor)) is { } owner
                ? $"it inherits the operators of '{owner.Name}'"
            : null;
        return reason is null ? [] : [EqualityRules.IdleAttribute.At(type, "ValueEquality(Operators = false)", type.Name, reason)];
    }

    private static IEnumerable<Diagnostic> OnMembers(INamedTypeSymbol type) =>
        from member in type.GetMembers()
        where member is not IMethodSymbol { IsImplicitlyDeclared: true } and not IMethodSymbol { AssociatedSymbol: not null }
        from symbol in member is IMethodSymbol method ? method.Parameters.AsEnumerable<ISymbol>() : [member]
        from attribute in MemberOptions.On(symbol)
        let reason = WhyIdle(type, symbol, attribute.UnfazedName())
        where reason is not null
        let location = attribute.ApplicationSyntaxReference?.GetSyntax().GetLocation()
        select Diagnostic.Create(EqualityRules.IdleAttribute, location, attribute.UnfazedName(), symbol.Name, reason);

    private static string? WhyIdle(INamedTypeSymbol type, ISymbol symbol, string? attribute)
    {
        // A generated subclass lists the members of a plain base class.
        if (!type.IsMarked() && type is not { TypeKind: TypeKind.Class, IsRecord: false, IsSealed: false, IsStatic: false })
        {
            return $"'{type.Name}' is not marked [ValueEquality]";
        }

        // An override's own storage is compared, but the type that first lists the property prints it.
        bool affectsOwnStorage = attribute != MemberOptions.Redacted && symbol is IPropertySymbol own && own.IsListed();
        if (!affectsOwnStorage && !MarkedType.IgnoresBases(type)
            && symbol.Overridden().FirstOrDefault(PropertyFacts.IsListed) is { } original)
        {
            return $"it is listed by '{original.ContainingType.Name}', so the attribute belongs there";
        }

        return symbol.IsAbstract || symbol is IEventSymbol || type.State().SelectMany(MemberOptions.Carriers).Any(symbol.IsSameAs)
            ? null
            : "only instance fields, auto-properties and the primary constructor parameters that the type keeps are compared and printed";
    }
}
