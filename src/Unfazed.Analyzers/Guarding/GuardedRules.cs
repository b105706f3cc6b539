using Microsoft.CodeAnalysis;

namespace Unfazed.Analyzers.Guarding;

/// <summary>What <see cref="GuardedAnalyzer"/> and <see cref="GuardCallAnalyzer"/> report.</summary>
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

    public static DiagnosticDescriptor RunsLater { get; } = Rule.Create(
        "UF2006",
        DiagnosticSeverity.Warning,
        "A guarded member returns a query or tasks that the policy does not cover",
        "The '{1}' that '{0}' returns can fail outside the policy; return an IEnumerable<T> or IAsyncEnumerable<T> of finished values",
        Page);

    public static DiagnosticDescriptor HidesFromHost { get; } = Rule.Create(
        "UF2007",
        DiagnosticSeverity.Warning,
        "A guard hides a hosted service from its host",
        "Behind a guard, the host cannot see that '{0}' is a '{1}'; register it unguarded, and use the policy inside it",
        Page);

    public static DiagnosticDescriptor NeverDisposed { get; } = Rule.Create(
        "UF2008",
        DiagnosticSeverity.Warning,
        "Nothing can dispose a guarded object",
        "This '{0}' is never disposed, because its guard is only an '{1}'; keep it in a using, or register it as a service of its own",
        Page);

    public static DiagnosticDescriptor OldLanguage { get; } = Rule.Create(
        "UF2009",
        DiagnosticSeverity.Error,
        "A guard needs C# 9 or later",
        "'{0}' cannot be guarded in C# {1}; set LangVersion to 9 or later",
        Page);
}
