#if !NET10_0_OR_GREATER
using System.Numerics;

namespace System.Linq;

/// <summary>The LINQ operators that the tests use and .NET 8 lacks.</summary>
internal static class EnumerablePolyfills
{
    extension(Enumerable)
    {
        public static IEnumerable<T> InfiniteSequence<T>(T start, T step)
            where T : IAdditionOperators<T, T, T>
        {
            for (T next = start; ; next += step)
            {
                yield return next;
            }
        }
    }

    public static IEnumerable<(int Index, T Item)> Index<T>(this IEnumerable<T> source) => source.Select((item, index) => (index, item));
}
#endif
