using Microsoft.CodeAnalysis;

namespace Unfazed.Analyzers;

/// <summary>Decides how one member is compared, and checks that its attributes suit its type.</summary>
internal sealed class RuleReader(MarkedType owner, MemberOptions? options, Action<DiagnosticDescriptor, object[]> report, string name)
{
    public bool CanRecurse { get; private set; }

    /// <summary>A type in the member that has no equality but identity.</summary>
    public ITypeSymbol? ComparedByIdentity { get; private set; }

    /// <summary>What the rule's code names, besides the member's type.</summary>
    public IReadOnlyList<ISymbol> NamedSymbols { get; private set; } = [];

    public (MemberComparison Comparison, RuleModel? Rule) Read(ITypeSymbol type)
    {
        IReadOnlyList<string> attributes = options?.Comparisons ?? [];
        if (attributes is not ([] or [_] or [MemberOptions.IgnoreCase or MemberOptions.CompareWith, MemberOptions.Unordered]))
        {
            report(EqualityRules.WrongAttribute, [attributes[1], name, $"it contradicts [{attributes[0]}]"]);
            return default;
        }

        if (type.Constituents().Any(part => part.TypeKind == TypeKind.Error))
        {
            CanRecurse = true;
            if (attributes.Count > 0)
            {
                report(EqualityRules.WrongAttribute, [attributes[0], name, "its type is missing"]);
            }

            return (MemberComparison.Inferred, null);
        }

        return attributes is [MemberOptions.ByReference] ? ReadByReference(type) : ReadContent(type, attributes);
    }

    private (MemberComparison, RuleModel?) ReadByReference(ITypeSymbol type)
    {
        if (!type.IsReferenceType)
        {
            report(EqualityRules.WrongAttribute, [MemberOptions.ByReference, name, "it is not of a reference type"]);
        }

        return (MemberComparison.Rule, new RuleBuilder(owner.Names, comparer: null).WithComparer(
            type, "global::System.Collections.Generic.ReferenceEqualityComparer.Instance"));
    }

    private (MemberComparison, RuleModel?) ReadContent(ITypeSymbol type, IReadOnlyList<string> attributes)
    {
        AttributeData? compareWith = options?.Find(MemberOptions.CompareWith);
        bool ignoresCase = attributes.Contains(MemberOptions.IgnoreCase);
        bool isUnordered = attributes.Contains(MemberOptions.Unordered);
        MemberComparer? comparer = compareWith is not null ? MemberComparer.From(compareWith, owner)
            : ignoresCase ? MemberComparer.IgnoringCase(owner)
            : null;
        if (compareWith is not null && comparer is null)
        {
            report(EqualityRules.UnusableComparer,
                [name, "its type has no accessible static member to hold it and no parameterless constructor"]);
            return default;
        }

        var builder = new RuleBuilder(
            owner.Names, comparer is null ? null : part => comparer.Fits(part, owner.Compilation) ? comparer.Expression : null);
        RuleModel? rule = builder.Build(type, isUnordered);
        CanRecurse = builder.CanRecurse;
        ComparedByIdentity = builder.ComparedByIdentity;
        NamedSymbols = comparer is null ? builder.Types : [.. builder.Types, comparer.Source, comparer.Source.ContainingType];
        if (builder.Types.FirstOrDefault(part => !owner.Compilation.IsSymbolAccessibleWithin(part, owner.Symbol)) is { } hidden)
        {
            report(EqualityRules.UnsupportedMember, [name, $"'{hidden.Name}' is not accessible"]);
        }
        else if (builder.Obstacle is { } obstacle)
        {
            report(EqualityRules.UnsupportedMember, [name, obstacle]);
        }
        else if (comparer is not null && !builder.UsedComparer)
        {
            report(
                ignoresCase ? EqualityRules.WrongAttribute : EqualityRules.UnusableComparer,
                ignoresCase
                    ? [MemberOptions.IgnoreCase, name, "it holds no string"]
                    : [name, $"'{comparer.Type.Name}' is no comparer of its type or its items"]);
        }
        else if (isUnordered && !builder.UsedUnordered)
        {
            report(EqualityRules.WrongAttribute,
                [MemberOptions.Unordered, name, "it is not compared as a one-dimensional, generic collection"]);
        }
        else if (builder.IgnoredState is { } state)
        {
            report(EqualityRules.StateLeftOut,
                [name, $"{state.ContainingType.Name}.{state.Name}", "a collection is compared by its items alone"]);
        }

        return rule is null ? (TypeFacts.HasExactOperator(type) ? MemberComparison.Operator : MemberComparison.Default, null)
            : type is ITypeParameterSymbol && comparer is null ? (MemberComparison.Inferred, null)
            : (attributes.Count == 0 && IsSpanOfPrimitives(type) ? MemberComparison.Span : MemberComparison.Rule, rule);
    }

    private static bool IsSpanOfPrimitives(ITypeSymbol type) =>
        (type is IArrayTypeSymbol { IsSZArray: true } || type.Id() == "System.Collections.Generic.List`1")
        && TypeFacts.ItemOf(type) is { } item && TypeFacts.IsPrimitive(item);
}
