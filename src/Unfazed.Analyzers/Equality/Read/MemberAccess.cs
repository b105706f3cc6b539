using Microsoft.CodeAnalysis;

namespace Unfazed.Analyzers;

/// <summary>Writes the code that reads the members of one type. A value is compared as it is stored, and printed as it is shown.</summary>
internal sealed class MemberAccess(MarkedType owner)
{
    private const string CompilerServices = "global::System.Runtime.CompilerServices.";

    private readonly HashSet<string> _helperNames = [];

    /// <summary>Whether a class between the two declares the name anew.</summary>
    public static bool IsHidden(ISymbol member, INamedTypeSymbol from) => from.Lineage()
        .TakeWhile(type => !type.IsSameAs(member.ContainingType))
        .Any(type => type.GetMembers(member.Name).Any(other => !other.IsOverride));

    public static IPropertySymbol? ExplicitlyImplemented(ISymbol member) =>
        (member as IPropertySymbol)?.ExplicitInterfaceImplementations.FirstOrDefault();

    public AccessModel Read(ISymbol member, string name, string type)
    {
        AccessModel access = member is IParameterSymbol ? Capture(name, type) : Direct(member, name, type);
        return member.ValueType().TypeKind == TypeKind.Dynamic
            ? access with { Stored = "(object?)" + access.Stored, Shown = "(object?)" + access.Shown }
            : access;
    }

    // Only its own instance can read a primary constructor's parameter.
    private AccessModel Capture(string name, string type)
    {
        string helper = HelperName(name);
        string modifiers = owner.Symbol.IsValueType ? "private readonly" : "private";
        return new("{0}." + helper, "{0}." + helper, $"{modifiers} {type} {helper} => {SymbolText.Identifier(name)};");
    }

    private AccessModel Direct(ISymbol member, string name, string type)
    {
        string shown = (ExplicitlyImplemented(member) ?? (IsHidden(member, owner.Symbol) ? member : null)) is { } throughCast
            ? $"(({owner.Names.Of(throughCast.ContainingType)}){{0}}).{SymbolText.Identifier(throughCast.Name)}"
            : "{0}." + SymbolText.Identifier(member.Name);
        if (member is not IPropertySymbol property || property.BackingField() is not { } field || !CanReach(field)
            || !(property.HasCustomGetter() || MayBeOverridden(property)))
        {
            return new(shown, shown, Helper: null);
        }

        string helper = HelperName(name + "Field");
        string self = (owner.Symbol.IsValueType ? "in " : "") + owner.Names.Of(field.ContainingType);
        string declaration = $"[{CompilerServices}UnsafeAccessor({CompilerServices}UnsafeAccessorKind.Field, Name = \"{field.Name}\")]\n"
            + $"private static extern ref {type} {helper}({self} self);";

        // A derived record compares what its override stores. A subclass without the attribute does not, so its getter must be asked.
        bool alwaysReadsField = owner.Symbol.IsRecord || owner.Symbol.IsSealed || property.HasCustomGetter();
        string stored = alwaysReadsField
            ? helper + "({0})"
            : $"({owner.Names.Library}.ValueMembers.ReadsFields({{0}}) ? {helper}({{0}}) : {shown})";
        return new(stored, shown, declaration);
    }

    // A derived type may also implement an interface anew.
    private bool MayBeOverridden(IPropertySymbol property) =>
        (property.IsVirtual || (property.IsOverride && !property.IsSealed) || ExplicitlyImplemented(property) is not null)
        && !(owner.Symbol.IsSealed && property.ContainingType.IsSameAs(owner.Symbol));

    // An accessor for a generic type needs .NET 9, which brought that capability too, and must have the type's own type parameters.
    private bool CanReach(IFieldSymbol field) => owner.Symbol.IsGenericType || field.ContainingType.IsGenericType
        ? field.ContainingType.IsSameAs(owner.Symbol) && owner.Compilation.SupportsRuntimeCapability(RuntimeCapability.ByRefLikeGenerics)
        : owner.IsOurs(field);

    private string HelperName(string name)
    {
        string helper = $"__{owner.Symbol.Name}_{name}";
        while (!_helperNames.Add(helper))
        {
            helper += "_";
        }

        return helper;
    }
}
