using Microsoft.CodeAnalysis;

namespace Unfazed.Analyzers.Guarding;

/// <summary>
/// Names parameters and type parameters so that none collides with generated code's own names, or with another: an inherited method's
/// <c>T</c> need not be the interface's <c>T</c>.
/// </summary>
internal sealed class NameScope(ExternAliases aliases, NameScope? outer = null)
{
    private static readonly HashSet<string> Reserved =
    [
        "builder", "call", "e", "failure", "fallback", "fallbacks", "given", "inner", "policy", "state", "task",
        "Decorator", "Fallbacks", "Guard", "Invoke", "Recover",
        "GuardedCall", "GuardedFailure", "GuardedFallbacks", "GuardedMember", "GuardedStreams", "ErrorPolicy",
    ];

    private static readonly SymbolDisplayFormat Format = SymbolDisplayFormat.FullyQualifiedFormat
        .AddMiscellaneousOptions(SymbolDisplayMiscellaneousOptions.IncludeNullableReferenceTypeModifier);

    private readonly Dictionary<ISymbol, string> _names = new(SymbolEqualityComparer.Default);
    private readonly HashSet<string> _taken = [];

    public void Declare(IEnumerable<ISymbol> symbols)
    {
        foreach (var symbol in symbols)
        {
            string name = Claim(symbol.Name.Length == 0 ? "unnamed" : symbol.Name);
            _names[symbol.OriginalDefinition] = symbol is ITypeSymbol ? SymbolText.TypeIdentifier(name) : SymbolText.Identifier(name);
        }
    }

    /// <summary>Takes the name, with underscores after it if it is not free.</summary>
    public string Claim(string name) => Reserved.Contains(name) || IsTaken(name) || !_taken.Add(name) ? Claim(name + "_") : name;

    public bool IsTaken(string name) => _taken.Contains(name) || outer?.IsTaken(name) == true;

    public string NameOf(ISymbol symbol) =>
        _names.TryGetValue(symbol.OriginalDefinition, out string name) ? name : outer?.NameOf(symbol) ?? symbol.Name;

    public string Text(ITypeSymbol type) => string.Concat(aliases
        .Qualify(type.ToDisplayParts(Format))
        .Select(part => part.Symbol is ITypeParameterSymbol parameter ? NameOf(parameter) : part.ToString()));
}
