using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Unfazed.Analyzers.Guarding;

/// <summary>
/// Generates <c>policy.Guard(inner)</c>. It skips input that it cannot serve, and <see cref="GuardedAnalyzer"/> says why.
/// </summary>
[Generator(LanguageNames.CSharp)]
public sealed class GuardedGenerator : IIncrementalGenerator
{
    /// <inheritdoc/>
    public void Initialize(IncrementalGeneratorInitializationContext context)
    {
        // A type may be named more than once, on its partial declarations or by the assembly, and gets one guard.
        var guards = context.SyntaxProvider
            .ForAttributeWithMetadataName(
                GuardTarget.AttributeName,
                static (node, _) => node is InterfaceDeclarationSyntax or DelegateDeclarationSyntax or CompilationUnitSyntax,
                Read)
            .WithTrackingName("Read")
            .Collect()
            .SelectMany(static (found, _) => found.SelectMany(each => each).GroupBy(guard => guard.Identity, (_, same) => same.First()))
            .WithTrackingName("Distinct");

        context.RegisterSourceOutput(guards, static (output, guard) => output.AddSource(guard.HintName, GuardEmitter.Emit(guard)));
    }

    private static EquatableArray<GuardModel> Read(GeneratorAttributeSyntaxContext context, CancellationToken cancellationToken) => new(
        context.Attributes
            .Select(attribute => GuardTarget.Of(attribute, context.TargetSymbol, context.SemanticModel.Compilation))
            .OfType<GuardTarget>()
            .Where(target => target.IsAccessible && !target.HasGuardElsewhere && !target.HasErrors(cancellationToken))
            .Where(target => target.HasModernLanguage && !MemberObstacles.In(target).Any())
            .Select(GuardReader.Read));
}
