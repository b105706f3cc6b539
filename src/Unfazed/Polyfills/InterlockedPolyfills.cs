#if !NET9_0_OR_GREATER
using System.Runtime.CompilerServices;

namespace System.Threading;

internal static class InterlockedPolyfills
{
    extension(Interlocked)
    {
        /// <summary>.NET 8 has no atomic operation on one byte, so this swaps the aligned four that hold it.</summary>
        public static bool Exchange(ref bool location, bool value)
        {
            // The collector keeps an object's alignment when it moves it, so the offset stays true.
            ref byte flag = ref Unsafe.As<bool, byte>(ref location);
            int offset = (int)(Unsafe.ByteOffset(ref Unsafe.NullRef<byte>(), ref flag) & 3);
            ref int word = ref Unsafe.As<byte, int>(ref Unsafe.Subtract(ref flag, offset));
            while (true)
            {
                int seen = Volatile.Read(ref word);
                int changed = seen;
                ref bool copy = ref Unsafe.Add(ref Unsafe.As<int, bool>(ref changed), offset);
                bool previous = copy;
                copy = value;
                if (Interlocked.CompareExchange(ref word, changed, seen) == seen)
                {
                    return previous;
                }
            }
        }
    }
}
#endif
