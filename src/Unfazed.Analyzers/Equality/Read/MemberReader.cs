using Microsoft.CodeAnalysis;

namespace Unfazed.Analyzers;

/// <summary>Turns the members of one [ValueEquality] type into models.</summary>
internal sealed class MemberReader(INamedTypeSymbol owner, Compilation compilation, List<Diagnostic> problems)
{
    private readonly SortedSet<string> _silenced =
        new(ObsoleteUse.Warnings(owner.Lineage().SelectMany(type => type.Constituents())), StringComparer.Ordinal);

    /// <summary>The warnings that naming the members read so far would raise.</summary>
    public IEnumerable<string> SilencedWarnings => _silenced;

    /// <summary>Whether a class between the two declares the name anew.</summary>
    public static bool IsHidden(ISymbol member, INamedTypeSymbol from) => from.Lineage()
        .TakeWhile(type => !type.IsSameAs(member.ContainingType))
        .Any(type => type.GetMembers(member.Name).Any(other => !other.IsOverride));

    /// <summary>Null for a member that is left out.</summary>
    public ValueMemberModel? Read(ISymbol member, bool isCompared = true)
    {
        var options = new MemberOptions(member);
        ITypeSymbol type = member.ValueType();
        ISymbol blamed = member.ContainingAssembly.IsSameAs(compilation.Assembly) ? member : owner;
        string name = ExplicitlyImplemented(member)?.Name ?? member.Name;
        if (IsHalfTyped(member, type) || member.Overridden().Any(property => property.IsAuto()))
        {
            return null;
        }

        MemberText text = IsPrintedByBaseRecord(member) ? MemberText.Inherited
            : options.Has(MemberOptions.Redacted) ? MemberText.Redacted
            : MemberText.Shown;
        if (text == MemberText.Inherited && options.Has(MemberOptions.Redacted))
        {
            problems.Add(
                EqualityRules.WrongAttribute.At(blamed, MemberOptions.Redacted, name, "a base record without [ValueEquality] prints it"));
        }

        if (options.Comparisons is [MemberOptions.NotCompared])
        {
            return null;
        }

        IMethodSymbol? getter = (member as IPropertySymbol)?.GetMethod;
        ISymbol[] named = [member, getter ?? member, .. type.Constituents()];
        string? obstacle = member is IPropertySymbol && getter is null ? "it has no getter"
            : ObsoleteUse.IsError(named) ? "it is obsolete, and using it is an error"
            : null;
        if (obstacle is not null)
        {
            problems.Add(EqualityRules.UnsupportedMember.At(blamed, name, obstacle));
            return null;
        }

        var reader = new RuleReader(owner, compilation, options, (rule, arguments) => problems.Add(rule.At(blamed, arguments)), name);
        ValueMemberModel model = Model(name, Access(member), type, reader, isCompared);
        _silenced.UnionWith(ObsoleteUse.Warnings(named.Concat(reader.NamedSymbols)));
        return model with
        {
            Text = text,
            MayMutate = owner.IsValueType && getter is { IsReadOnly: false },
            Capture = member is IParameterSymbol ? $"{type.FullName()} {CaptureName(member)} => {SymbolText.Identifier(name)};" : null,
        };
    }

    /// <summary>The items of a type that derives from a collection.</summary>
    public ValueMemberModel ReadBaseCollection(INamedTypeSymbol collection, bool isCompared)
    {
        var reader =
            new RuleReader(owner, compilation, options: null, (rule, arguments) => problems.Add(rule.At(owner, arguments)), "Items");
        return Model("Items", $"({collection.FullName()}){{0}}", collection, reader, isCompared);
    }

    private static ValueMemberModel Model(string name, string access, ITypeSymbol type, RuleReader reader, bool isCompared)
    {
        (MemberComparison comparison, RuleModel? rule) = reader.Read(type);
        bool isDynamic = type.TypeKind == TypeKind.Dynamic;
        return new(
            name,
            isDynamic ? "(object?)" + access : access,
            isDynamic ? "object?" : type.FullName(),
            comparison,
            rule,
            reader.CanRecurse,
            isCompared,
            MemberText.Shown,
            MayMutate: false,
            Capture: null);
    }

    private static IPropertySymbol? ExplicitlyImplemented(ISymbol member) =>
        (member as IPropertySymbol)?.ExplicitInterfaceImplementations.FirstOrDefault();

    private static bool IsPrintedByBaseRecord(ISymbol member) =>
        member.Overridden().LastOrDefault() is { DeclaredAccessibility: Accessibility.Public, ContainingType: { IsRecord: true } origin }
        && !origin.Has(EqualitySymbols.ValueEquality);

    // The compiler already reports each of these.
    private static bool IsHalfTyped(ISymbol member, ITypeSymbol type) =>
        (!member.CanBeReferencedByName && ExplicitlyImplemented(member) is null)
        || (member is not IParameterSymbol && member.ContainingType.GetMembers(member.Name).Length > 1)
        || type.Constituents().Any(part => part.SpecialType == SpecialType.System_Void || part.IsStatic)
        || member.DeclaringSyntaxReferences.Any(
            reference => reference.GetSyntax().GetDiagnostics().Any(diagnostic => diagnostic.Severity == DiagnosticSeverity.Error));

    private string CaptureName(ISymbol parameter) => $"__{owner.Name}_{parameter.Name}";

    private string Access(ISymbol member) =>
        member is IParameterSymbol ? "{0}." + CaptureName(member)
        : (ExplicitlyImplemented(member) ?? (IsHidden(member, owner) ? member : null)) is { } throughCast
            ? $"(({throughCast.ContainingType.FullName()}){{0}}).{SymbolText.Identifier(throughCast.Name)}"
        : "{0}." + SymbolText.Identifier(member.Name);
}
