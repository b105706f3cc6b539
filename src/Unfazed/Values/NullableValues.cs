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

    /// <summary>The value, or null for None.</summary>
    public static T? ToNullable<T>(this Option<T> option)
        where T : struct => option.TryGetValue(out var value) ? value : null;
}
