using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Unfazed.Analyzers;

/// <summary>
/// The attributes that apply to a member: its own, its backing field's, its positional parameter's and those it overrides.
/// </summary>
internal sealed class MemberOptions(ISymbol member)
{
    public const string Compared = nameof(Compared);
    public const string NotCompared = nameof(NotCompared);
    public const string Unordered = nameof(Unordered);
    public const string ByReference = nameof(ByReference);
    public const string IgnoreCase = nameof(IgnoreCase);
    public const string CompareWith = nameof(CompareWith);
    public const string Redacted = nameof(Redacted);

    private readonly AttributeData[] _attributes = [.. member.Overridden().Prepend(member).SelectMany(Carriers).SelectMany(On)];

    /// <summary>The names of those that say how to compare.</summary>
    public IReadOnlyList<string> Comparisons => [.. new[] { NotCompared, ByReference, IgnoreCase, CompareWith, Unordered }.Where(Has)];

    public bool OptsIn => Has(Compared) || Comparisons.Any(name => name != NotCompared);

    public static bool IsOption(string? name) =>
        name is Compared or NotCompared or Unordered or ByReference or IgnoreCase or CompareWith or Redacted;

    public static IEnumerable<AttributeData> On(ISymbol symbol) =>
        symbol.GetAttributes().Where(attribute => IsOption(attribute.UnfazedName()));

    /// <summary>The symbols of the member's own type on which its attributes may stand.</summary>
    public static IEnumerable<ISymbol> Carriers(ISymbol member)
    {
        INamedTypeSymbol owner = member.ContainingType;
        return new[] { member, (member as IPropertySymbol)?.BackingField() }.OfType<ISymbol>()
            .Concat(owner.PrimaryParameters().Where(parameter => owner.IsRecord && parameter.Name == member.Name));
    }

    /// <summary>Whether it is a <c>[property: ...]</c> on a field, which the MVVM Toolkit copies to the property that it adds.</summary>
    public static bool IsForwarded(AttributeSyntax attribute) =>
        attribute.Parent is AttributeListSyntax { Parent: FieldDeclarationSyntax, Target: { } target }
        && target.Identifier.IsKind(SyntaxKind.PropertyKeyword);

    /// <summary>The compiler binds no forwarded attribute, so this goes by its name.</summary>
    public static bool IsForwardedRedacted(AttributeSyntax attribute) =>
        IsForwarded(attribute) && attribute.Name.LastName() is Redacted or Redacted + nameof(Attribute);

    public AttributeData? Find(string name) => _attributes.FirstOrDefault(attribute => attribute.UnfazedName() == name);

    public bool Has(string name) => Find(name) is not null || (name == Redacted && FieldAttributes().Any(IsForwardedRedacted));

    private IEnumerable<AttributeSyntax> FieldAttributes() => member.DeclaringSyntaxReferences
        .Select(reference => reference.GetSyntax().Parent?.Parent)
        .OfType<FieldDeclarationSyntax>()
        .SelectMany(field => field.AttributeLists)
        .SelectMany(list => list.Attributes);
}
