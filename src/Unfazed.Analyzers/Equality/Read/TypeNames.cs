using Microsoft.CodeAnalysis;

namespace Unfazed.Analyzers;

/// <summary>Names types for one generated file, and remembers the extern aliases that the file must declare.</summary>
internal sealed class TypeNames
{
    private static readonly SymbolDisplayFormat Annotated = SymbolDisplayFormat.FullyQualifiedFormat
        .AddMiscellaneousOptions(SymbolDisplayMiscellaneousOptions.IncludeNullableReferenceTypeModifier);

    private readonly ExternAliases _aliases;
    private readonly SortedSet<string> _used = new(StringComparer.Ordinal);

    /// <param name="compilation">The user's compilation.</param>
    /// <param name="libraryType">Any type of Unfazed, which may itself be behind an alias.</param>
    public TypeNames(Compilation compilation, ISymbol? libraryType)
    {
        _aliases = new(compilation);
        _used.UnionWith(_aliases.Of([libraryType]));
        Library = $"{_aliases.Of(libraryType) ?? "global"}::Unfazed";
    }

    /// <summary>The library's namespace.</summary>
    public string Library { get; }

    public IEnumerable<string> Aliases => _used;

    public string Of(ITypeSymbol type) => Qualify(type, Annotated);

    public string WithoutAnnotations(ITypeSymbol type) => Qualify(type, SymbolDisplayFormat.FullyQualifiedFormat);

    private string Qualify(ITypeSymbol type, SymbolDisplayFormat format)
    {
        SymbolDisplayPart[] parts = [.. _aliases.Qualify(type.ToDisplayParts(format))];
        _used.UnionWith(parts.Where(part => part.Kind == SymbolDisplayPartKind.AliasName).Select(part => part.ToString()));
        return string.Concat(parts);
    }
}
