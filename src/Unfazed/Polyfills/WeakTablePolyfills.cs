#if !NET10_0_OR_GREATER
using System.Diagnostics.CodeAnalysis;

namespace System.Runtime.CompilerServices;

internal static class WeakTablePolyfills
{
    /// <summary>Of several threads that remove one entry, one alone gets true.</summary>
    public static bool Remove<TKey, [DynamicallyAccessedMembers(DynamicallyAccessedMemberTypes.PublicParameterlessConstructor)] TValue>(
        this ConditionalWeakTable<TKey, TValue> table, TKey key, [MaybeNullWhen(false)] out TValue value)
        where TKey : class
        where TValue : class? => table.TryGetValue(key, out value) && table.Remove(key);
}
#endif
