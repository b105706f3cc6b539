using Microsoft.CodeAnalysis;

namespace Unfazed.Analyzers;

/// <summary>Finds member attributes that nothing reads. An idle [Redacted] would let a secret into the text unnoticed.</summary>
internal static class IdleAttributes
{
    public static IEnumerable<Diagnostic> In(INamedTypeSymbol type) =>
        from member in type.GetMembers()
        where member is not IMethodSymbol { IsImplicitlyDeclared: true } and not IMethodSymbol { AssociatedSymbol: not null }
        from symbol in member is IMethodSymbol method ? method.Parameters.AsEnumerable<ISymbol>() : [member]
        from attribute in MemberOptions.On(symbol)
        let reason = WhyIdle(type, symbol)
        where reason is not null
        let location = attribute.ApplicationSyntaxReference?.GetSyntax().GetLocation()
        select Diagnostic.Create(EqualityRules.IdleAttribute, location, attribute.UnfazedName(), symbol.Name, reason);

    private static string? WhyIdle(INamedTypeSymbol type, ISymbol symbol)
    {
        // A generated subclass lists the members of a plain base class.
        if (!type.Has(EqualitySymbols.ValueEquality)
            && type is not { TypeKind: TypeKind.Class, IsRecord: false, IsSealed: false, IsStatic: false })
        {
            return $"'{type.Name}' is not marked [ValueEquality]";
        }

        if (symbol.Overridden().FirstOrDefault(property => property.IsAuto()) is { } original)
        {
            return $"it is listed by '{original.ContainingType.Name}', so the attribute belongs there";
        }

        return symbol.IsAbstract || type.State().SelectMany(MemberOptions.Carriers).Any(symbol.IsSameAs)
            ? null
            : "only instance fields, auto-properties and the primary constructor parameters that the type keeps are compared and printed";
    }
}
