using Microsoft.CodeAnalysis;

namespace Unfazed.Analyzers;

/// <summary>A [ValueEquality] type while it is being read: its settings, and what its readers have found to say about it.</summary>
internal sealed class MarkedType(INamedTypeSymbol symbol, Compilation compilation, List<Diagnostic> problems)
{
    public INamedTypeSymbol Symbol => symbol;

    public Compilation Compilation => compilation;

    /// <summary>Errors, and warnings of state that is left out.</summary>
    public List<Diagnostic> Problems => problems;

    /// <summary>What the attribute makes no worse than it is in a record.</summary>
    public List<Diagnostic> Advice { get; } = [];

    public TypeNames Names { get; } = new(compilation, symbol.Attribute(EqualitySymbols.ValueEquality)?.AttributeClass);

    public bool IsOptIn { get; } = HasOptIn(symbol);

    public bool IgnoresInherited { get; } = IgnoresBases(symbol);

    public bool HasErrors => problems.Exists(problem => problem.Severity == DiagnosticSeverity.Error);

    public static bool HasOptIn(INamedTypeSymbol type) => Setting(type, "OptIn") ?? false;

    public static bool IgnoresBases(INamedTypeSymbol type) => Setting(type, "IgnoreInherited") ?? false;

    public static bool WantsOperators(INamedTypeSymbol type) => Setting(type, "Operators") ?? true;

    public bool IsOurs(ISymbol other) => other.ContainingAssembly.IsSameAs(compilation.Assembly);

    private static bool? Setting(INamedTypeSymbol type, string name) =>
        type.Attribute(EqualitySymbols.ValueEquality)?.NamedArguments.FirstOrDefault(argument => argument.Key == name).Value.Value as bool?;
}
