namespace Unfazed;

/// <summary>
/// Generates <see cref="IEquatable{T}"/>, <c>Equals</c>, <c>GetHashCode</c>, <c>==</c>, <c>!=</c> and <c>ToString</c> for a partial type
/// from its instance fields and auto-properties. Collections compare and print by content.
/// </summary>
/// <remarks>Comparing or hashing a cyclic graph throws <see cref="InsufficientExecutionStackException"/>.</remarks>
[AttributeUsage(AttributeTargets.Class | AttributeTargets.Struct, Inherited = false)]
public sealed class ValueEqualityAttribute : Attribute
{
    /// <summary>
    /// Whether a member counts only if it has <see cref="ComparedAttribute"/>, or an attribute that says how to compare it.
    /// </summary>
    public bool OptIn { get; set; }

    /// <summary>Whether the base types are left out of equality, hash and text.</summary>
    public bool IgnoreInherited { get; set; }

    /// <summary>Whether <c>==</c> and <c>!=</c> are generated. It is true by default. A record always has them.</summary>
    public bool Operators { get; set; } = true;
}

/// <summary>Makes a member count where <see cref="ValueEqualityAttribute.OptIn"/> is set. A computed property can take it too.</summary>
[AttributeUsage(AttributeTargets.Field | AttributeTargets.Property | AttributeTargets.Parameter)]
public sealed class ComparedAttribute : Attribute;

/// <summary>Leaves a member out of generated equality, hash and text.</summary>
[AttributeUsage(AttributeTargets.Field | AttributeTargets.Property | AttributeTargets.Parameter | AttributeTargets.Event)]
public sealed class NotComparedAttribute : Attribute;

/// <summary>Compares a member's outermost collection in any order. Duplicates count.</summary>
[AttributeUsage(AttributeTargets.Field | AttributeTargets.Property | AttributeTargets.Parameter)]
public sealed class UnorderedAttribute : Attribute;

/// <summary>Compares a member by identity, whatever its content or its own <c>Equals</c>.</summary>
[AttributeUsage(AttributeTargets.Field | AttributeTargets.Property | AttributeTargets.Parameter)]
public sealed class ByReferenceAttribute : Attribute;

/// <summary>Compares every string in a member, keys included, with <see cref="StringComparer.OrdinalIgnoreCase"/>.</summary>
[AttributeUsage(AttributeTargets.Field | AttributeTargets.Property | AttributeTargets.Parameter)]
public sealed class IgnoreCaseAttribute : Attribute;

/// <summary>Compares a member, or else the items in it, with an <see cref="IEqualityComparer{T}"/>, which is never given null.</summary>
/// <param name="type">The comparer: a type with a static <c>Instance</c> or <c>Default</c>, or a parameterless constructor.</param>
/// <param name="member">The static field or property of <paramref name="type"/> that holds the comparer, if it has another name.</param>
[AttributeUsage(AttributeTargets.Field | AttributeTargets.Property | AttributeTargets.Parameter)]
public sealed class CompareWithAttribute(Type type, string? member = null) : Attribute
{
    /// <summary>The comparer's type, or the type that holds it.</summary>
    public Type Type { get; } = type ?? throw new ArgumentNullException(nameof(type));

    /// <summary>The static field or property that holds the comparer.</summary>
    public string? Member { get; } = member;
}

/// <summary>Prints <c>***</c> in place of a member's value. The member is still compared.</summary>
/// <remarks><see cref="Meta{T}"/> reads no attributes. Use <see cref="Meta{T}.Redacted"/> there.</remarks>
[AttributeUsage(AttributeTargets.Field | AttributeTargets.Property | AttributeTargets.Parameter)]
public sealed class RedactedAttribute : Attribute;
