#if !NET9_0_OR_GREATER
namespace System.Collections.Frozen;

internal static class FrozenSetPolyfills
{
    extension(FrozenSet)
    {
        public static FrozenSet<T> Create<T>(params T[] items) => items.ToFrozenSet();
    }
}
#endif
