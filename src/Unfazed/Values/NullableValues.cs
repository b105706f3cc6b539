namespace Unfazed;

/// <summary>Overloads that lift a value type to its nullable form. C# cannot overload on constraints within one class.</summary>
public static class NullableValues
{
    /// <summary>Null for null, otherwise what <paramref name="map"/> returns. A missing number is null, never zero.</summary>
    public static TResult? IfNotNull<T, TResult>(this T? value, Func<T, TResult> map)
        where T : class
        where TResult : struct => Option.FromNullable(value).Map(map).ToNullable();

    /// <summary>Null for null, otherwise what <paramref name="map"/> returns. A missing number is null, never zero.</summary>
    public static TResult? IfNotNull<T, TResult>(this T? value, Func<T, TResult> map)
        where T : struct
        where TResult : struct => Option.FromNullable(value).Map(map).ToNullable();

    /// <summary>What <paramref name="map"/> returns, since a plain value is never null.</summary>
    public static TResult? IfNotNull<TResult, T>(this T value, Func<T, TResult> map) // Swapped type parameters make a new signature.
        where TResult : struct
        where T : struct => Option.Some(value).Map(map).ToNullable();

    /// <summary>What <paramref name="map"/> returns, since a plain value is never null.</summary>
    public static TResult? IfNotNull<T, TResult>(this T value, Func<T, TResult?> map)
        where T : struct
        where TResult : struct => Option.Some(value).Map(map).ValueOr(null);

    /// <summary>The value, or null for None.</summary>
    public static T? ToNullable<T>(this Option<T> option)
        where T : struct => option.TryGetValue(out var value) ? value : null;
}
