using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Diagnostics;

namespace Unfazed.Analyzers.Usage;

/// <summary>Suggests [ValueEquality] for records whose compiler-made equality compares a collection by reference.</summary>
[DiagnosticAnalyzer(LanguageNames.CSharp)]
public sealed class RecordCollectionAnalyzer() : UsageAnalyzer(Rule.Create(
    Id,
    DiagnosticSeverity.Info,
    "A record compares a collection by reference",
    "'{0}' compares '{1}' by reference, so records with equal contents are unequal; "
        + "[ValueEquality] compares the contents, and makes ToString print them",
    Library.Page))
{
    public const string Id = "UF0005";

    protected override void Register(CompilationStartAnalysisContext context) => context.RegisterSymbolAction(Check, SymbolKind.NamedType);

    private static bool IsComparedByReference(ITypeSymbol type) =>
        type is IArrayTypeSymbol
        || (type is INamedTypeSymbol && type.IsIn("System")
            // ImmutableArray and ArraySegment override Equals, and still compare only the reference that they wrap.
            ? type.IsCollection() || type.OriginalDefinition.SpecialType == SpecialType.System_Collections_Generic_IEnumerable_T
            : type is INamedTypeSymbol { IsReferenceType: true } && type.IsCollection() && !HasOwnEquality(type));

    private static bool HasOwnEquality(ITypeSymbol type) =>
        type.SelfAndBases().Any(owner => owner.SpecialType != SpecialType.System_Object && !owner.GetMembers(nameof(Equals)).IsEmpty)
        || type.AllInterfaces.Any(contract => contract.Name == "IEquatable");

    private static bool IsHandWritten(IMethodSymbol equals, INamedTypeSymbol record) =>
        equals is { IsImplicitlyDeclared: false, Parameters.Length: 1 } && equals.Parameters[0].Type.Is(record);

    private void Check(SymbolAnalysisContext context)
    {
        if (context.Symbol is not INamedTypeSymbol { IsRecord: true } record
            || record.HasAttribute("ValueEqualityAttribute")
            || record.GetMembers(nameof(Equals)).OfType<IMethodSymbol>().Any(method => IsHandWritten(method, record)))
        {
            return;
        }

        // A record compares its fields, so a computed property plays no part.
        var collection = record.GetMembers().OfType<IFieldSymbol>()
            .FirstOrDefault(field => !field.IsStatic && IsComparedByReference(field.Type.WithoutNullable()!));
        if (collection is not null)
        {
            var member = collection.AssociatedSymbol ?? collection;
            var place = record.Locations.FirstOrDefault(part => part.SourceTree == member.Locations[0].SourceTree) ?? record.Locations[0];
            context.ReportDiagnostic(At(place, record.Name, member.Name));
        }
    }
}
