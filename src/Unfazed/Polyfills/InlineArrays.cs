#if !NET10_0_OR_GREATER
namespace System.Runtime.CompilerServices;

[InlineArray(3)]
internal struct InlineArray3<T>
{
    private T _item;
}
#endif
