using System.Text;

namespace Unfazed;

/// <summary>Rules for a <see cref="KeyValuePair{TKey, TValue}"/> that cannot be taken apart, so the runtime compares it.</summary>
internal static class WholePairs
{
    public static bool IsWhole(IContentRule<object> rule) => rule is OwnRule<object> or Unhashed;

#if NET9_0_OR_GREATER
    public static IContentRule<object> RuleFor(Type key) => OwnRule<object>.Instance;
#else
    // .NET 8 hashes a struct key by its bits and not by its own method, so that equal pairs, with 1.0m and 1.00m, would hash differently.
    public static IContentRule<object> RuleFor(Type key) =>
        !key.IsValueType || key.IsPrimitive || key.IsEnum || key == typeof(Guid) ? OwnRule<object>.Instance : new Unhashed();
#endif

    private sealed class Unhashed : IContentRule<object>
    {
        public bool AreEqual(object? x, object? y) => Equals(x, y);

        public int Hash(object? value) => 0;

        public void Print(StringBuilder text, object? value) => OwnRule<object>.Instance.Print(text, value);
    }
}
