using System.ComponentModel;
using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Unfazed;

/// <summary>For generated code: the steps of <c>Equals</c> and <c>GetHashCode</c> that are small enough to inline.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class ValueMembers
{
    // The multiplier of a record's hash, so that the cost is a record's too.
    private const int HashMultiplier = -1521134295;

    /// <summary>Whether neither is null and their runtime types match.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool SameType(object? x, [NotNullWhen(true)] object? y) => x is not null && y is not null && x.GetType() == y.GetType();

    /// <summary>
    /// Whether a virtual property's field is to be compared, and not its getter: the value's class lists what its overrides store, or it
    /// is a proxy made at run time, whose getters may run a query.
    /// </summary>
    public static bool ReadsFields(IComparedMembers value) => value.GetType() == value.ListedType || value.GetType().Assembly.IsDynamic;

    /// <summary>Adds a member's hash to the hash of those before it.</summary>
    public static int Combine(int hash, int member) => unchecked((hash * HashMultiplier) + member);

    /// <summary>Whether both are null or hold equal items in the same order.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool SameItems<T>(List<T>? x, List<T>? y)
        where T : struct, IEquatable<T> =>
        x is null || y is null ? x == y : CollectionsMarshal.AsSpan(x).SequenceEqual(CollectionsMarshal.AsSpan(y));

    /// <inheritdoc cref="SameItems{T}(List{T}, List{T})"/>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool SameItems<T>(T[]? x, T[]? y)
        where T : struct, IEquatable<T> => x is null || y is null ? x == y : new ReadOnlySpan<T>(x).SequenceEqual(y);

    /// <summary>Throws before the stack runs out. It keeps no state, so it also ends a cycle that passes through other types.</summary>
    /// <exception cref="InsufficientExecutionStackException">The stack is nearly full.</exception>
    public static void GuardAgainstCycle(string? typeName)
    {
        if (!RuntimeHelpers.TryEnsureSufficientExecutionStack())
        {
            ThrowCycle(typeName);
        }
    }

    [DoesNotReturn]
    internal static void ThrowCycle(string? typeName) => throw new InsufficientExecutionStackException(
        $"Cannot compare or hash {typeName}: it is part of a cycle, or nested too deeply. "
        + "Mark the member that points back [NotCompared] or [ByReference], or leave it out of the Meta.");
}
