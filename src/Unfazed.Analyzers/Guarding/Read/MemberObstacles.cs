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
            _ when !signatures.Add(Signature(member)) => "has the same signature as another member",
            _ => null,
        };
    }

    private static string Signature(ISymbol member) =>
        $"{member.ContainingType.Identity()}.{member.Name}`{(member as IMethodSymbol)?.Arity}({member.Parameters().Identity()})";
}
