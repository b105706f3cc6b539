using Microsoft.CodeAnalysis;

namespace Unfazed.Analyzers;

/// <summary>The referenced assemblies whose types <c>global::</c> does not reach, and the alias that does.</summary>
internal sealed class ExternAliases
{
    private readonly Dictionary<ISymbol, string> _byAssembly = new(SymbolEqualityComparer.Default);

    public ExternAliases(Compilation compilation)
    {
        foreach (var reference in compilation.References)
        {
            var aliases = reference.Properties.Aliases;
            if (!aliases.IsDefaultOrEmpty
                && !aliases.Contains(MetadataReferenceProperties.GlobalAlias)
                && compilation.GetAssemblyOrModuleSymbol(reference) is { } assembly)
            {
                _byAssembly[assembly] = SymbolText.Identifier(aliases[0]);
            }
        }
    }

    /// <summary>Null for a type that needs none.</summary>
    public string? Of(ISymbol? type) =>
        type?.ContainingAssembly is { } assembly && _byAssembly.TryGetValue(assembly, out string alias) ? alias : null;

    /// <summary>The aliases that a file must declare to name these types.</summary>
    public IEnumerable<string> Of(IEnumerable<ISymbol?> types) =>
        types.Select(Of).OfType<string>().Distinct().OrderBy(alias => alias, StringComparer.Ordinal);

    /// <summary>A fully qualified name, with each <c>global</c> replaced by the alias of the type that it leads to.</summary>
    public IEnumerable<SymbolDisplayPart> Qualify(IReadOnlyList<SymbolDisplayPart> parts) => parts.Select((part, i) =>
        part.Symbol is INamespaceSymbol { IsGlobalNamespace: true }
        && Of(parts.Skip(i).Select(later => later.Symbol).OfType<INamedTypeSymbol>().FirstOrDefault()) is { } alias
            ? new SymbolDisplayPart(SymbolDisplayPartKind.AliasName, null, alias)
            : part);
}
