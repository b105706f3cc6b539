using Microsoft.CodeAnalysis;

namespace Unfazed.Analyzers;

/// <summary>
/// The attributes that apply to a member: its own, its backing field's, its positional parameter's and those it overrides.
/// </summary>
internal sealed class MemberOptions(ISymbol member)
{
    public const string NotCompared = nameof(NotCompared);
    public const string Unordered = nameof(Unordered);
    public const string ByReference = nameof(ByReference);
    public const string IgnoreCase = nameof(IgnoreCase);
    public const string CompareWith = nameof(CompareWith);
    public const string Redacted = nameof(Redacted);

    private readonly AttributeData[] _attributes = [.. Carriers(member).Concat(member.Overridden()).SelectMany(On)];

    /// <summary>The names of those that say how to compare.</summary>
    public IReadOnlyList<string> Comparisons => [.. new[] { NotCompared, ByReference, IgnoreCase, CompareWith, Unordered }.Where(Has)];

    public static IEnumerable<AttributeData> On(ISymbol symbol) => symbol.GetAttributes()
        .Where(attribute => attribute.UnfazedName() is NotCompared or Unordered or ByReference or IgnoreCase or CompareWith or Redacted);

    /// <summary>The symbols of the member's own type on which its attributes may stand.</summary>
    public static IEnumerable<ISymbol> Carriers(ISymbol member)
    {
        INamedTypeSymbol owner = member.ContainingType;
        return owner.GetMembers().Where(other => other is IFieldSymbol field && field.AssociatedSymbol.IsSameAs(member))
            .Concat(owner.PrimaryParameters().Where(parameter => owner.IsRecord && parameter.Name == member.Name))
            .Prepend(member);
    }

    public AttributeData? Find(string name) => _attributes.FirstOrDefault(attribute => attribute.UnfazedName() == name);

    public bool Has(string name) => Find(name) is not null;
}
