#if !NET10_0_OR_GREATER
namespace System;

internal static class SpanPolyfills
{
    /// <summary>The framework's own needs <see cref="IEquatable{T}"/>, which a delegate lacks.</summary>
    public static int IndexOf<T>(this ReadOnlySpan<T> span, T value)
        where T : Delegate?
    {
        for (int i = 0; i < span.Length; i++)
        {
            if (Equals(span[i], value))
            {
                return i;
            }
        }

        return -1;
    }
}
#endif
