using System.Globalization;
using Microsoft.CodeAnalysis;

namespace Unfazed.Analyzers;

/// <summary>Turns the members of one [ValueEquality] type into models.</summary>
internal sealed class MemberReader(MarkedType owner)
{
    private readonly MemberAccess _access = new(owner);

    private readonly SortedSet<string> _silenced =
        new(ObsoleteUse.Warnings(owner.Symbol.Lineage().SelectMany(type => type.Constituents())), StringComparer.Ordinal);

    /// <summary>The warnings that naming the members read so far would raise.</summary>
    public IEnumerable<string> SilencedWarnings => _silenced;

    /// <summary>Null for a member that is left out.</summary>
    public ValueMemberModel? Read(ISymbol member, bool isCompared = true)
    {
        string name = MemberAccess.ExplicitlyImplemented(member)?.Name ?? member.Name;
        ISymbol blamed = owner.IsOurs(member) ? member : owner.Symbol;
        List<Diagnostic> problems = [];
        ValueMemberModel? model = IsHalfTyped(member)
            ? null
            : Read(member, name, isCompared, (rule, arguments) => problems.Add(rule.At(blamed, arguments)));
        if (MustNotFail(member) && problems.Find(problem => problem.Severity == DiagnosticSeverity.Error) is { } error)
        {
            owner.Problems.Add(
                EqualityRules.StateLeftOut.At(blamed, owner.Symbol.Name, name, error.GetMessage(CultureInfo.InvariantCulture)));
            return null;
        }

        owner.Problems.AddRange(problems);
        return model;
    }

    /// <summary>The items of a type that derives from a collection.</summary>
    public ValueMemberModel ReadBaseCollection(INamedTypeSymbol collection, bool isCompared)
    {
        const string Name = "Items";
        var reader = new RuleReader(owner, options: null, (rule, arguments) => owner.Problems.Add(rule.At(owner.Symbol, arguments)), Name);
        (MemberComparison comparison, RuleModel? rule) = reader.Read(collection);
        string type = owner.Names.Of(collection);
        return new(Name, new($"({type}){{0}}", $"({type}){{0}}", Helper: null), type, comparison, rule, reader.CanRecurse, isCompared);
    }

    // Programs that compile with version 0.1.0 have such members of any type and with any attribute, so they get no error.
    private static bool MustNotFail(ISymbol member) =>
        member is IPropertySymbol { IsPartialDefinition: true } || member.Overridden().Any(property => property.HasStorage());

    // The compiler already reports each of these.
    private static bool IsHalfTyped(ISymbol member) =>
        (!member.CanBeReferencedByName && MemberAccess.ExplicitlyImplemented(member) is null)
        || (member is not IParameterSymbol && member.ContainingType.GetMembers(member.Name).Length > 1)
        || member.ValueType().Constituents().Any(part => part.SpecialType == SpecialType.System_Void || part.IsStatic)
        || member.DeclaringSyntaxReferences.Any(
            reference => reference.GetSyntax().GetDiagnostics().Any(diagnostic => diagnostic.Severity == DiagnosticSeverity.Error));

    private ValueMemberModel? Read(ISymbol member, string name, bool isCompared, Action<DiagnosticDescriptor, object[]> report)
    {
        var options = new MemberOptions(member);
        MemberText text = TextOf(member, options);
        if (text == MemberText.Inherited && options.Has(MemberOptions.Redacted) && !member.Overridden().Any(PropertyFacts.IsListed))
        {
            report(EqualityRules.WrongAttribute, [MemberOptions.Redacted, name, "a base record without [ValueEquality] prints it"]);
        }

        if (options.Has(MemberOptions.NotCompared) && options.Has(MemberOptions.Compared))
        {
            report(EqualityRules.WrongAttribute, [MemberOptions.Compared, name, $"it contradicts [{MemberOptions.NotCompared}]"]);
        }

        if (options.Comparisons is [MemberOptions.NotCompared] || (owner.IsOptIn && !options.OptsIn))
        {
            return null;
        }

        ITypeSymbol type = member.ValueType();
        var property = member as IPropertySymbol;
        ISymbol[] named = [member, property?.GetMethod ?? member, .. type.Constituents()];
        string? obstacle = property is { GetMethod: null } ? "it has no getter"
            : ObsoleteUse.IsError(named) ? "it is obsolete, and using it is an error"
            : null;
        if (obstacle is not null)
        {
            report(EqualityRules.UnsupportedMember, [name, obstacle]);
            return null;
        }

        var reader = new RuleReader(owner, options, report, name);
        (MemberComparison comparison, RuleModel? rule) = reader.Read(type);
        _silenced.UnionWith(ObsoleteUse.Warnings(named.Concat(reader.NamedSymbols)));
        if (isCompared && owner.IsOurs(member) && options.Comparisons is [] or [MemberOptions.Unordered])
        {
            owner.Advice.AddRange(IdentityAdvice.For(owner.Symbol, member, reader.ComparedByIdentity));
        }

        string typeName = type.TypeKind == TypeKind.Dynamic ? "object?" : owner.Names.Of(type);
        string? fieldBehindGetter = property?.HasCustomGetter() == true ? property.BackingField()!.Name : null;
        return new(name, _access.Read(member, name, typeName), typeName, comparison, rule, reader.CanRecurse, isCompared)
        {
            Text = text,
            HidesValues = options.Has(MemberOptions.Redacted) || text == MemberText.Omitted || fieldBehindGetter is not null,
            MayMutate = owner.Symbol.IsValueType && property?.GetMethod is { IsReadOnly: false },
            FieldBehindGetter = fieldBehindGetter,
        };
    }

    private MemberText TextOf(ISymbol member, MemberOptions options)
    {
        // A record prints its public members, and leaves an override to its base, whose own PrintMembers may skip it.
        if (owner.Symbol.IsRecord && (member.DeclaredAccessibility != Accessibility.Public
            || (member.IsOverride && owner.Symbol.BaseType.Lineage().Any(ancestor => ancestor.PrintMembers()?.IsUsersCode() == true))))
        {
            return MemberText.Omitted;
        }

        bool isPrintedByBase = member.Overridden().Any(PropertyFacts.IsListed)
            || (member.Overridden().LastOrDefault()?.ContainingType is { IsRecord: true } origin && !origin.IsMarked());
        return isPrintedByBase && !owner.IgnoresInherited ? MemberText.Inherited
            : options.Has(MemberOptions.Redacted) ? MemberText.Redacted
            : MemberText.Shown;
    }
}
