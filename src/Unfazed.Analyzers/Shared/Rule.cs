using Microsoft.CodeAnalysis;

namespace Unfazed.Analyzers;

/// <summary>Creates diagnostic descriptors, each linked to the section headed by its ID on a page of the manual.</summary>
internal static class Rule
{
    public static DiagnosticDescriptor Create(string id, DiagnosticSeverity severity, string title, string message, string page) =>
        new(id, title, message, "Unfazed", severity, isEnabledByDefault: true, helpLinkUri: $"docs/{page}.md#{id.ToLowerInvariant()}");
}
