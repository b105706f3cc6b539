using System.Collections.Immutable;
using Microsoft.CodeAnalysis;

namespace Unfazed.Analyzers;

/// <summary>The diagnostics of [ValueEquality]. An error means that the type gets no equality.</summary>
internal static class EqualityRules
{
    public static readonly DiagnosticDescriptor NotPartial = Error(
        "UF1001", "The type must be partial", "'{0}' must be partial, so that [ValueEquality] can add members to '{1}'");

    public static readonly DiagnosticDescriptor UnsupportedType = Error(
        "UF1002", "The type cannot have value equality", "[ValueEquality] cannot serve '{0}': {1}");

    public static readonly DiagnosticDescriptor HandWritten = Error(
        "UF1003", "A generated member is already declared", "[ValueEquality] generates '{0}'; remove what you wrote, or the attribute");

    public static readonly DiagnosticDescriptor WrongAttribute = Error(
        "UF1004", "The attribute does not suit the member", "[{0}] cannot apply to '{1}': {2}");

    public static readonly DiagnosticDescriptor UnusableComparer = Error(
        "UF1005", "The comparer cannot be used", "[CompareWith] cannot compare '{0}': {1}");

    public static readonly DiagnosticDescriptor UnsupportedMember = Error(
        "UF1006", "The member cannot be compared", "'{0}' cannot be compared: {1}. Mark it [NotCompared].");

    public static readonly DiagnosticDescriptor IdleAttribute =
        Warning("UF1007", "The attribute has no effect", "[{0}] has no effect on '{1}': {2}");

    public static readonly DiagnosticDescriptor StateLeftOut = Warning(
        "UF1008", "Some state is not compared", "The equality of '{0}' leaves out '{1}': {2}");

    public static readonly DiagnosticDescriptor StateUnseen = Suggestion(
        "UF1009", "Some state is not compared as a record would", "The equality of '{0}' does not see what '{1}' stores: {2}");

    public static readonly DiagnosticDescriptor ComparedByReference = Suggestion(
        "UF1010",
        "A member can only compare by reference",
        "'{0}' holds a '{1}', which equals only itself. Mark the member [NotCompared], [ByReference] or [CompareWith], "
            + "or that type [ValueEquality].");

    public static readonly DiagnosticDescriptor NeverEqual = Warning(
        "UF1011",
        "No two values can be equal",
        "No two '{0}' values that are created apart can be equal, since each has a new '{2}' in '{1}'. Mark it [NotCompared].");

    public static ImmutableArray<DiagnosticDescriptor> All { get; } =
    [
        NotPartial, UnsupportedType, HandWritten, WrongAttribute, UnusableComparer, UnsupportedMember, IdleAttribute, StateLeftOut,
        StateUnseen, ComparedByReference, NeverEqual,
    ];

    public static Diagnostic At(this DiagnosticDescriptor rule, ISymbol symbol, params object[] arguments) =>
        Diagnostic.Create(rule, symbol.Locations.FirstOrDefault(location => location.IsInSource), arguments);

    private static DiagnosticDescriptor Error(string id, string title, string message) =>
        Rule.Create(id, DiagnosticSeverity.Error, title, message, "equality-rules");

    private static DiagnosticDescriptor Warning(string id, string title, string message) =>
        Rule.Create(id, DiagnosticSeverity.Warning, title, message, "equality-rules");

    private static DiagnosticDescriptor Suggestion(string id, string title, string message) =>
        Rule.Create(id, DiagnosticSeverity.Info, title, message, "equality-rules");
}
