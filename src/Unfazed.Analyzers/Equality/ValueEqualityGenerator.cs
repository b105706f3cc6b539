using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Unfazed.Analyzers;

/// <summary>
/// Generates equality, hash and text for each [ValueEquality] type. <see cref="ValueEqualityAnalyzer"/> explains those it refuses.
/// </summary>
[Generator(LanguageNames.CSharp)]
public sealed class ValueEqualityGenerator : IIncrementalGenerator
{
    public void Initialize(IncrementalGeneratorInitializationContext context)
    {
        IncrementalValuesProvider<GeneratedTypeModel?> models = context.SyntaxProvider
            .ForAttributeWithMetadataName(
                "Unfazed.ValueEqualityAttribute", static (node, _) => node is TypeDeclarationSyntax, static (target, _) => Read(target))
            .Where(static model => model is not null)
            .WithTrackingName("Models");

        context.RegisterSourceOutput(models, static (output, model) => output.AddSource(model!.Shell.HintName, Emit(model)));
    }

    private static string Emit(GeneratedTypeModel model) =>
        model is RefusedTypeModel refused ? RefusedTypeEmitter.Emit(refused) : ValueTypeEmitter.Emit((ValueTypeModel)model);

    // Two parts of a type may both carry the attribute. That is an error already, and must not also add one file twice.
    private static GeneratedTypeModel? Read(GeneratorAttributeSyntaxContext target) =>
        target.TargetSymbol is INamedTypeSymbol type && target.Attributes.Contains(type.Attribute(EqualitySymbols.ValueEquality)!)
            ? new ValueTypeReader(type, target.SemanticModel.Compilation, []).ReadOrRefuse()
            : null;
}
