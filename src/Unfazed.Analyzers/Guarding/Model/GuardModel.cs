namespace Unfazed.Analyzers.Guarding;

/// <summary>Who can call a generated <c>Guard</c>.</summary>
internal enum Reach
{
    Public,
    Internal,

    /// <summary>Not even friend assemblies, so that guards of the same foreign type never meet.</summary>
    ThisAssembly,
}

/// <summary>How a guard is kept from friend assemblies: with the compiler's <c>EmbeddedAttribute</c>, which source must declare.</summary>
internal enum Hiding
{
    None,
    WithExistingAttribute,
    WithOwnAttribute,
}

/// <summary>Everything that one generated file says. It holds only text and flags, so that it stays equal across unrelated edits.</summary>
internal sealed record GuardModel(
    string Identity,
    string HintName,
    string ClassName,
    string Type,
    bool IsDelegate,
    Reach Reach,
    Hiding Hiding,
    EquatableArray<string> Aliases,
    string? LibraryAlias,
    bool IsUnsafe,
    bool UsesObsoleteAsError,
    EquatableArray<TypeParameterModel> TypeParameters,
    EquatableArray<MemberModel> Members,
    EquatableArray<FallbackModel> Fallbacks);

/// <summary>A type parameter. <paramref name="Constraints"/> is its whole <c>where</c> clause after a space, or empty.</summary>
internal sealed record TypeParameterModel(string Name, string Attributes, string Constraints);

/// <summary>A member of the decorator. A method has one body; a property, indexer or event has one for each accessor.</summary>
internal sealed record MemberModel(string Header, EquatableArray<BodyModel> Bodies);

/// <summary>
/// The expression that reaches the inner object, and how it is guarded. With no <paramref name="Call"/> it is only forwarded.
/// </summary>
internal sealed record BodyModel(string? Accessor, string Expression, CallModel? Call);

/// <summary>What a user can give in place of a member.</summary>
/// <param name="Name">The method that takes it.</param>
/// <param name="Delegate">The delegate type to declare; null where the guarded delegate type serves as it is.</param>
/// <param name="IsPublic">Whether the member is.</param>
/// <param name="ReturnType">With <c>ref</c>, if the member has that.</param>
/// <param name="TypeParameters">The member's own.</param>
/// <param name="Parameters">The member's; after an await, only those that can be kept.</param>
internal sealed record FallbackModel(
    string Name,
    string? Delegate,
    bool IsPublic,
    string ReturnType,
    EquatableArray<TypeParameterModel> TypeParameters,
    EquatableArray<ParameterModel> Parameters);

/// <summary>A parameter: how to declare it, the modifier to pass it with, and its value.</summary>
internal sealed record ParameterModel(string Declaration, string Modifier, string Value)
{
    public string Argument => Modifier + Value;
}
