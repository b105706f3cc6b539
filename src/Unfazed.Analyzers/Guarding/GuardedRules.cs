using Microsoft.CodeAnalysis;

namespace Unfazed.Analyzers.Guarding;

/// <summary>What <see cref="GuardedAnalyzer"/> reports.</summary>
internal static class GuardedRules
{
    private const string Page = "guarded";

    public static DiagnosticDescriptor WrongTarget { get; } = Rule.Create(
        "UF2001",
        DiagnosticSeverity.Error,
        "[Guarded] needs an interface or a delegate type",
        "Put [Guarded] with no argument on an interface or a delegate type, or name one with [assembly: Guarded(typeof(...))]",
        Page);

    public static DiagnosticDescriptor Inaccessible { get; } = Rule.Create(
        "UF2002",
        DiagnosticSeverity.Error,
        "A guarded type must be visible to its whole assembly",
        "'{0}' cannot be guarded because generated code cannot see it; make it, and any type that contains it, internal or public",
        Page);

    public static DiagnosticDescriptor UnsupportedMember { get; } = Rule.Create(
        "UF2003",
        DiagnosticSeverity.Error,
        "A member cannot be forwarded",
        "'{0}' cannot be guarded because '{1}' {2}",
        Page);

    public static DiagnosticDescriptor EscapesPolicy { get; } = Rule.Create(
        "UF2004",
        DiagnosticSeverity.Warning,
        "A guarded member returns work that the policy does not cover",
        "The policy covers the call of '{0}', but not a later failure of the '{1}' that it returns",
        Page);

    public static DiagnosticDescriptor NotGenerated { get; } = Rule.Create(
        "UF2005",
        DiagnosticSeverity.Warning,
        "No guard was generated",
        "No guard was generated for '{0}'; if it uses a type that another source generator writes, move that type to a referenced project",
        Page);
}
