using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Unfazed.Analyzers;

/// <summary>Where a property keeps its value, and whether its getter gives just that.</summary>
internal static class PropertyFacts
{
    /// <summary>By name, since a partial property's field may belong to either part. Null outside source.</summary>
    public static IFieldSymbol? BackingField(this IPropertySymbol property) =>
        property.ContainingType.GetMembers($"<{property.Name}>k__BackingField").OfType<IFieldSymbol>().FirstOrDefault();

    public static bool HasStorage(this IPropertySymbol property) => property.DeclaringSyntaxReferences.IsEmpty
        ? property.Name != "EqualityContract" && property.GetMethod?.IsCompilerGenerated() == true
        : property.BackingField() is not null || IsSettableAndLeftToGenerator(property.OriginalDefinition);

    /// <summary>Whether it is one of its type's members for equality, unless an attribute or a setting leaves it out.</summary>
    public static bool IsListed(this IPropertySymbol property) =>
        property.HasStorage() || (!property.IsIndexer && property.Has(MemberOptions.Compared));

    /// <summary>Whether the getter may give something other than the backing field, or throw.</summary>
    public static bool HasCustomGetter(this IPropertySymbol property)
    {
        IPropertySymbol declared = property.OriginalDefinition.PartialImplementationPart ?? property.OriginalDefinition;
        SyntaxNode? code = declared.GetMethod?.DeclaringSyntaxReferences.FirstOrDefault()?.GetSyntax() switch
        {
            ArrowExpressionClauseSyntax arrow => arrow.Expression,
            AccessorDeclarationSyntax { ExpressionBody: { } arrow } => arrow.Expression,
            AccessorDeclarationSyntax { Body.Statements: [ReturnStatementSyntax only] } => only.Expression,
            AccessorDeclarationSyntax accessor => accessor.Body,
            _ => null,
        };
        return property.BackingField() is not null && code is not null && !code.IsKind(SyntaxKind.FieldExpression);
    }

    public static IEnumerable<IPropertySymbol> Overridden(this ISymbol member)
    {
        for (IPropertySymbol? next = (member as IPropertySymbol)?.OverriddenProperty; next is not null; next = next.OverriddenProperty)
        {
            yield return next;
        }
    }

    // The generator cannot see another generator's part. The analyzer can, and must come to the same answer.
    private static bool IsSettableAndLeftToGenerator(IPropertySymbol property) =>
        property is { IsPartialDefinition: true, IsIndexer: false, GetMethod: not null, SetMethod: not null }
        && property.PartialImplementationPart?.IsInGeneratedFile() != false;
}
