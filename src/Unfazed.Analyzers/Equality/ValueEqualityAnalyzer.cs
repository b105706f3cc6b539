using System.Collections.Immutable;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Diagnostics;

namespace Unfazed.Analyzers;

/// <summary>Reports what the generator's own reader finds wrong, so that the two cannot disagree.</summary>
[DiagnosticAnalyzer(LanguageNames.CSharp)]
public sealed class ValueEqualityAnalyzer : DiagnosticAnalyzer
{
    public override ImmutableArray<DiagnosticDescriptor> SupportedDiagnostics => EqualityRules.All;

    public override void Initialize(AnalysisContext context)
    {
        context.EnableConcurrentExecution();
        context.ConfigureGeneratedCodeAnalysis(GeneratedCodeAnalysisFlags.Analyze | GeneratedCodeAnalysisFlags.ReportDiagnostics);
        context.RegisterSymbolAction(Analyze, SymbolKind.NamedType);
    }

    private static void Analyze(SymbolAnalysisContext context)
    {
        var type = (INamedTypeSymbol)context.Symbol;
        List<Diagnostic> problems = [];
        if (type.Has(EqualitySymbols.ValueEquality) && new ValueTypeReader(type, context.Compilation, problems).Read() is not null
            && WasSkippedForUnseenType(type))
        {
            problems.Add(EqualityRules.UnsupportedType.At(type, type.Name, "it depends on a type that another generator declares"));
        }

        problems.AddRange(IdleAttributes.In(type));
        problems.ForEach(context.ReportDiagnostic);
    }

    // Generators cannot see each other's types, and analyzers can. Without this, such a type would quietly keep its default equality.
    private static bool WasSkippedForUnseenType(INamedTypeSymbol type) => type.TypedEquals() is null or { IsImplicitlyDeclared: true }
        && type.State().Where(member => new MemberOptions(member).Comparisons is not ([] or [MemberOptions.NotCompared]))
            .Select(member => member.ValueType())
            .Concat(type.BaseType?.TypeArguments ?? [])
            .SelectMany(named => named.Constituents())
            .Any(part => part is INamedTypeSymbol && part.ContainingAssembly.IsSameAs(type.ContainingAssembly));
}
