namespace Unfazed.Analyzers;

/// <summary>A type for which a file is generated.</summary>
internal abstract record GeneratedTypeModel(TypeShell Shell);

/// <summary>A type that has an error. Its flags say which members it lacks that code which uses it may need.</summary>
internal sealed record RefusedTypeModel(
    TypeShell Shell, bool AddsTypedEquals, bool AddsOperators, bool AddsObjectEquals, bool AddsGetHashCode) : GeneratedTypeModel(Shell);

/// <summary>What stands around the members in a generated file.</summary>
/// <param name="HintName">The file's name.</param>
/// <param name="SilencedWarnings">The warnings that naming obsolete or experimental symbols would raise.</param>
/// <param name="Aliases">The extern aliases that its names use.</param>
/// <param name="Library">The way to name the namespace of Unfazed.</param>
/// <param name="Namespace">The type's namespace, or null for the global one.</param>
/// <param name="Declarations">The headers of the types around it, outermost first, and then its own.</param>
/// <param name="Name">The type's name as it is printed.</param>
/// <param name="FullName">The type's name in code.</param>
internal sealed record TypeShell(
    string HintName,
    EquatableArray<string> SilencedWarnings,
    EquatableArray<string> Aliases,
    string Library,
    string? Namespace,
    EquatableArray<string> Declarations,
    string Name,
    string FullName);
