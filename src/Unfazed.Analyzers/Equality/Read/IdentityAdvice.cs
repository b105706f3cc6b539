using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Unfazed.Analyzers;

/// <summary>Points out a member that can only compare by reference, and so makes equal data unequal.</summary>
internal static class IdentityAdvice
{
    /// <param name="owner">The marked type.</param>
    /// <param name="member">Its member.</param>
    /// <param name="culprit">The member's type, or one inside it, if that has no equality but identity.</param>
    public static IEnumerable<Diagnostic> For(INamedTypeSymbol owner, ISymbol member, ITypeSymbol? culprit)
    {
        ITypeSymbol type = member.ValueType();
        if ((type.IsSameAs(culprit) || type.SpecialType == SpecialType.System_Object) && IsAlwaysNew(member))
        {
            yield return EqualityRules.NeverEqual.At(member, owner.Name, member.Name, type.Name);
        }
        else if (culprit is not null)
        {
            yield return EqualityRules.ComparedByReference.At(member, member.Name, culprit.Name);
        }
    }

    private static bool IsAlwaysNew(ISymbol member)
    {
        ExpressionSyntax? initial = member.DeclaringSyntaxReferences.FirstOrDefault()?.GetSyntax() switch
        {
            VariableDeclaratorSyntax field => field.Initializer?.Value,
            PropertyDeclarationSyntax property => property.Initializer?.Value,
            _ => null,
        };
        string written = initial is ObjectCreationExpressionSyntax { Type: var created }
            ? created is PredefinedTypeSyntax ? nameof(Object) : created.LastName()
            : initial is ImplicitObjectCreationExpressionSyntax ? member.ValueType().Name : "";
        return written == member.ValueType().Name && member is IFieldSymbol { IsReadOnly: true } or IPropertySymbol { SetMethod: null }
            && !member.IsInGeneratedFile() && !MayBeReplaced(member);
    }

    // Only a constructor or an init accessor can replace it.
    private static bool MayBeReplaced(ISymbol member) => member.ContainingType.GetMembers().OfType<IMethodSymbol>()
        .Where(method => method.MethodKind == MethodKind.Constructor || method.IsInitOnly)
        .SelectMany(method => method.DeclaringSyntaxReferences)
        .Select(reference => reference.GetSyntax())
        .Where(syntax => syntax is ConstructorDeclarationSyntax or AccessorDeclarationSyntax)
        .SelectMany(syntax => syntax.DescendantTokens())
        .Any(token => token.IsKind(SyntaxKind.IdentifierToken) && token.ValueText == member.Name);
}
