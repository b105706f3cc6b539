using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace Unfazed.Analyzers;

/// <summary>Names symbols in generated code, so that they bind the same whatever the user has declared or imported.</summary>
internal static class SymbolText
{
    private const int ReadableHintLength = 80;

    private static readonly SymbolDisplayFormat NullableFormat = SymbolDisplayFormat.FullyQualifiedFormat
        .AddMiscellaneousOptions(SymbolDisplayMiscellaneousOptions.IncludeNullableReferenceTypeModifier);

    /// <summary>The name of a member, parameter or namespace, with <c>@</c> before a keyword.</summary>
    public static string Identifier(string name) => SyntaxFacts.GetKeywordKind(name) == SyntaxKind.None ? name : "@" + name;

    /// <summary>
    /// The name of a type or type parameter as it is declared. Contextual keywords such as <c>record</c> need <c>@</c> here too.
    /// </summary>
    public static string TypeIdentifier(string name) => name.All(letter => letter is >= 'a' and <= 'z') ? "@" + name : Identifier(name);

    /// <summary>The type from <c>global::</c> down, with its nullable annotations.</summary>
    public static string FullName(this ITypeSymbol type) => type.ToDisplayString(NullableFormat);

    /// <summary>The namespace to declare, or null for the global one.</summary>
    public static string? NamespaceName(this ISymbol symbol) => symbol.ContainingNamespace is { IsGlobalNamespace: false } inner
        ? (inner.NamespaceName() is { } outer ? outer + "." : "") + Identifier(inner.Name)
        : null;

    /// <summary>
    /// A generated file's name. It ends in a hash because the compiler takes names that differ only by case for the same.
    /// </summary>
    public static string HintName(this INamedTypeSymbol type, string suffix)
    {
        string name = type.ToDisplayString();
        uint hash = name.Aggregate(2166136261, (sum, letter) => unchecked((sum ^ letter) * 16777619));
        string readable = string.Concat(type.Name.Take(ReadableHintLength).Select(letter => char.IsLetterOrDigit(letter) ? letter : '_'));
        return $"{readable}.{hash:x8}.{suffix}.g.cs";
    }
}
