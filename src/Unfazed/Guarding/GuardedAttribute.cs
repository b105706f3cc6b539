namespace Unfazed;

/// <summary>
/// Generates <c>policy.Guard(inner)</c> for an interface or a delegate type. It returns the same type,
/// with every call run under the policy.
/// </summary>
/// <remarks>
/// After a handled failure a member gives what its type can honestly say: nothing, None, the failure, null or the end of the stream.
/// Any other member rethrows, unless <c>Guard</c> was given a fallback for it.
/// </remarks>
[AttributeUsage(
    AttributeTargets.Interface | AttributeTargets.Delegate | AttributeTargets.Assembly, AllowMultiple = true, Inherited = false)]
public sealed class GuardedAttribute : Attribute
{
    /// <summary>Guards the interface or delegate type that carries the attribute.</summary>
    public GuardedAttribute()
    {
    }

    /// <summary>Guards a type that you cannot annotate: <c>[assembly: Guarded(typeof(IForeign&lt;&gt;))]</c>.</summary>
    public GuardedAttribute(Type type)
    {
        ArgumentNullException.ThrowIfNull(type);
        Type = type;
    }

    /// <summary>The type that an assembly's attribute names; null on a type.</summary>
    public Type? Type { get; }
}
