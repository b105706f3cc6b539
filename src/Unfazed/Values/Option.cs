namespace Unfazed;

/// <summary>Creates and converts <see cref="Option{T}"/> values.</summary>
public static class Option
{
    /// <summary>An option that holds <paramref name="value"/>, even if that is null.</summary>
    public static Option<T> Some<T>(T value) => new(value);

    /// <summary>The option that holds nothing; the same as <c>default</c>.</summary>
    public static Option<T> None<T>() => default;

    /// <summary>None for null, otherwise the value.</summary>
    public static Option<T> FromNullable<T>(T? value)
        where T : class => value is null ? default : Some(value);

    /// <summary>None for null, otherwise the value.</summary>
    public static Option<T> FromNullable<T>(T? value)
        where T : struct => value is { } present ? Some(present) : default;

    /// <summary>The inner option, or None if there is none.</summary>
    public static Option<T> Flatten<T>(this Option<Option<T>> option) => option.ValueOr(default);

    /// <summary>The value, or null for None.</summary>
    public static T? ToNullable<T>(this Option<T> option)
        where T : class? => option.TryGetValue(out var value) ? value : null;
}
