using System.Collections.Immutable;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Diagnostics;

namespace Unfazed.Analyzers.Guarding;

/// <summary>Reports the uses of <c>[Guarded]</c> that <see cref="GuardedGenerator"/> cannot serve, or serves only in part.</summary>
[DiagnosticAnalyzer(LanguageNames.CSharp)]
public sealed class GuardedAnalyzer : DiagnosticAnalyzer
{
    /// <inheritdoc/>
    public override ImmutableArray<DiagnosticDescriptor> SupportedDiagnostics { get; } = ImmutableArray.Create(
        GuardedRules.WrongTarget,
        GuardedRules.Inaccessible,
        GuardedRules.UnsupportedMember,
        GuardedRules.EscapesPolicy,
        GuardedRules.NotGenerated,
        GuardedRules.RunsLater,
        GuardedRules.OldLanguage);

    /// <inheritdoc/>
    public override void Initialize(AnalysisContext context)
    {
        context.ConfigureGeneratedCodeAnalysis(GeneratedCodeAnalysisFlags.Analyze | GeneratedCodeAnalysisFlags.ReportDiagnostics);
        context.EnableConcurrentExecution();
        context.RegisterSyntaxNodeAction(AnalyzeAttribute, SyntaxKind.Attribute);
    }

    private static void AnalyzeAttribute(SyntaxNodeAnalysisContext context)
    {
        var node = context.Node;
        ISymbol? owner = node.Parent?.Parent switch
        {
            CompilationUnitSyntax => context.Compilation.Assembly,
            InterfaceDeclarationSyntax or DelegateDeclarationSyntax =>
                context.SemanticModel.GetDeclaredSymbol(node.Parent.Parent, context.CancellationToken),
            _ => null,
        };
        var attribute = owner?.GetAttributes().FirstOrDefault(each =>
            each.ApplicationSyntaxReference is { } at && at.SyntaxTree == node.SyntaxTree && at.Span == node.Span);
        if (attribute?.AttributeConstructor is null || attribute.AttributeClass?.ToDisplayString() != GuardTarget.AttributeName)
        {
            return;
        }

        if (GuardTarget.Of(attribute, owner!, context.Compilation) is { } target)
        {
            foreach (var diagnostic in Check(target, node.GetLocation(), context.CancellationToken))
            {
                context.ReportDiagnostic(diagnostic);
            }
        }
        else if (attribute.ConstructorArguments.All(each => each is { Kind: not TypedConstantKind.Error, Value: not IErrorTypeSymbol }))
        {
            context.ReportDiagnostic(Diagnostic.Create(GuardedRules.WrongTarget, node.GetLocation()));
        }
    }

    private static List<Diagnostic> Check(GuardTarget target, Location attribute, CancellationToken cancellationToken)
    {
        // The compiler already reports what is half typed.
        if (target.HasGuardElsewhere || target.HasErrors(cancellationToken))
        {
            return [];
        }

        string type = Short(target.Type);
        if (!target.IsAccessible)
        {
            return [Diagnostic.Create(GuardedRules.Inaccessible, attribute, type)];
        }

        if (!target.HasModernLanguage)
        {
            return [Diagnostic.Create(GuardedRules.OldLanguage, attribute, type, target.Language.ToDisplayString())];
        }

        // One error for the type: a numeric interface has over a hundred such members.
        var obstacles = MemberObstacles.In(target).ToList();
        if (obstacles.Count > 0)
        {
            var (member, reason) = obstacles[0];
            string others = obstacles.Count == 1 ? "" : $" (the first of {obstacles.Count} members that cannot be forwarded)";
            return [Diagnostic.Create(GuardedRules.UnsupportedMember, At(member), type, Short(member), reason + others)];
        }

        var escapes =
            from member in target.Forwarded
            from method in member.Methods()
            let shape = ReturnShape.Of(method)
            where shape.EscapesPolicy || shape.RunsLater
            let rule = shape.EscapesPolicy ? GuardedRules.EscapesPolicy : GuardedRules.RunsLater
            select Diagnostic.Create(rule, At(member), Short(member), Short(shape.Value));
        return target.HasGuardHere ? [.. escapes] : [Diagnostic.Create(GuardedRules.NotGenerated, attribute, type)];

        Location At(ISymbol member) =>
            member.Locations.FirstOrDefault(location => location.SourceTree == attribute.SourceTree) ?? attribute;
    }

    private static string Short(ISymbol symbol) => symbol.ToDisplayString(SymbolDisplayFormat.CSharpShortErrorMessageFormat);
}
