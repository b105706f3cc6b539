using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace Unfazed.Analyzers.Guarding;

/// <summary>Finds the members that no decorator can forward.</summary>
internal static class MemberObstacles
{
    /// <summary>Each reason completes a sentence that starts with the member's name.</summary>
    public static IEnumerable<(ISymbol Member, string Reason)> In(GuardTarget target)
    {
        var signatures = new HashSet<string>();
        foreach (var member in target.Overridable)
        {
            if ((target.Forwarded.Contains(member, SymbolEqualityComparer.Default) ? OfForwarded(member) : OfLeftOut(member)) is { } reason)
            {
                yield return (member, reason);
            }
        }

        string? OfLeftOut(ISymbol member) =>
            !member.IsAbstract || target.Type.FindImplementationForInterfaceMember(member) is not null ? null
            : member.IsStatic ? "is static and abstract, so there is no inner object to call"
            : "is not accessible to generated code";

        string? OfForwarded(ISymbol member) => member switch
        {
            IMethodSymbol { IsVararg: true } => "takes __arglist",
            IMethodSymbol { MethodKind: not (MethodKind.Ordinary or MethodKind.DelegateInvoke) } => "is an operator",
            IPropertySymbol { IsIndexer: false, Parameters.IsEmpty: false } => "is a property with parameters, which C# cannot declare",
            _ when !member.Methods().All(target.CanSee) => "has an accessor that is not accessible to generated code",
            _ when target.Compilation.Options is CSharpCompilationOptions { AllowUnsafe: false }
                && member.SignatureTypes().SelectMany(type => type.Parts()).Any(type => type.IsPointer()) =>
                "uses a pointer, and this project does not set AllowUnsafeBlocks",
            IMethodSymbol method when !target.CanAllowRefStructs && method.TypeParameters.Any(each => each.AllowsRefLikeType) =>
                "allows ref structs, which needs LangVersion 13.0 or later",
            _ when member.Parameters().Select(LanguageFor).DefaultIfEmpty().Max() is var needed && needed > target.Language =>
                $"has a parameter that needs LangVersion {needed.ToDisplayString()} or later",
            _ when member.ContainingType.GetMembers(member.Name).Any(other => Outranks(other, member, target.Compilation)) =>
                "cannot be called, since an overload with a higher OverloadResolutionPriority would take its arguments",
            _ when !signatures.Add(Signature(member)) => "has the same signature as another member",
            _ => null,
        };
    }

    private static LanguageVersion LanguageFor(IParameterSymbol parameter) => parameter switch
    {
        { RefKind: RefKind.RefReadOnlyParameter } => LanguageVersion.CSharp12,
        { ScopedKind: not ScopedKind.None, RefKind: not RefKind.Out } => LanguageVersion.CSharp11,
        _ => parameter.GetAttributes().Has("UnscopedRef") ? LanguageVersion.CSharp11 : LanguageVersion.CSharp9,
    };

    // Errs towards refusing: a call forwarded to the wrong overload would go unnoticed.
    private static bool Outranks(ISymbol other, ISymbol member, Compilation compilation)
    {
        var (given, taken) = (member.Parameters(), other.Parameters());
        return Priority(other) > Priority(member)
            && taken.Skip(given.Length).All(parameter => parameter.IsOptional || parameter.IsParams)
            && (given.Length <= taken.Length || taken.Any(parameter => parameter.IsParams))
            && given.Zip(taken, Fits).All(fits => fits);

        bool Fits(IParameterSymbol argument, IParameterSymbol parameter) =>
            parameter.IsParams
            || parameter.Type.Parts().Any(part => part is ITypeParameterSymbol { DeclaringMethod: not null })
            || compilation.HasImplicitConversion(argument.Type, parameter.Type);
    }

    private static int Priority(ISymbol member) => member.GetAttributes()
        .FirstOrDefault(attribute => attribute.AttributeClass?.Name == "OverloadResolutionPriorityAttribute")
        ?.ConstructorArguments.FirstOrDefault().Value as int? ?? 0;

    private static string Signature(ISymbol member) =>
        $"{member.ContainingType.Identity()}.{member.Name}`{(member as IMethodSymbol)?.Arity}({member.Parameters().Identity()})";
}
