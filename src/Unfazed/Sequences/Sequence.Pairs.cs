namespace Unfazed;

public static partial class Sequence
{
    /// <summary>A key and a value for each element. Each selector runs once per element. Lazy; does not buffer.</summary>
    public static IEnumerable<KeyValuePair<TKey, TValue>> SelectPairs<T, TKey, TValue>(
        this IEnumerable<T> source, Func<T, TKey> key, Func<T, TValue> value)
    {
        ArgumentNullException.ThrowIfNull(key);
        ArgumentNullException.ThrowIfNull(value);
        return source.SelectSome(item => SomePair(key(item), value(item)));
    }

    /// <summary>The pairs whose key passes <paramref name="predicate"/>. Lazy; does not buffer.</summary>
    public static IEnumerable<KeyValuePair<TKey, TValue>> WhereKey<TKey, TValue>(
        this IEnumerable<KeyValuePair<TKey, TValue>> source, Func<TKey, bool> predicate)
    {
        ArgumentNullException.ThrowIfNull(predicate);
        return source.SelectSome(pair => predicate(pair.Key) ? Option.Some(pair) : default);
    }

    /// <summary>The pairs whose value passes <paramref name="predicate"/>. Lazy; does not buffer.</summary>
    public static IEnumerable<KeyValuePair<TKey, TValue>> WhereValue<TKey, TValue>(
        this IEnumerable<KeyValuePair<TKey, TValue>> source, Func<TValue, bool> predicate)
    {
        ArgumentNullException.ThrowIfNull(predicate);
        return source.SelectSome(pair => predicate(pair.Value) ? Option.Some(pair) : default);
    }

    /// <summary>The pairs whose key is not null. Lazy; does not buffer.</summary>
    public static IEnumerable<KeyValuePair<TKey, TValue>> WhereKeyNotNull<TKey, TValue>(
        this IEnumerable<KeyValuePair<TKey?, TValue>> source)
        where TKey : class =>
        source.SelectSome(static pair => pair.Key is { } key ? SomePair(key, pair.Value) : default);

    /// <summary>The pairs whose key is not null. Lazy; does not buffer.</summary>
    public static IEnumerable<KeyValuePair<TKey, TValue>> WhereKeyNotNull<TKey, TValue>(
        this IEnumerable<KeyValuePair<TKey?, TValue>> source)
        where TKey : struct =>
        source.SelectSome(static pair => pair.Key is { } key ? SomePair(key, pair.Value) : default);

    /// <summary>The pairs whose value is not null. Lazy; does not buffer.</summary>
    public static IEnumerable<KeyValuePair<TKey, TValue>> WhereValueNotNull<TKey, TValue>(
        this IEnumerable<KeyValuePair<TKey, TValue?>> source)
        where TValue : class =>
        source.SelectSome(static pair => pair.Value is { } value ? SomePair(pair.Key, value) : default);

    /// <summary>The pairs whose value is not null. Lazy; does not buffer.</summary>
    public static IEnumerable<KeyValuePair<TKey, TValue>> WhereValueNotNull<TKey, TValue>(
        this IEnumerable<KeyValuePair<TKey, TValue?>> source)
        where TValue : struct =>
        source.SelectSome(static pair => pair.Value is { } value ? SomePair(pair.Key, value) : default);

    /// <summary>Transforms each key and keeps its value. Lazy; does not buffer.</summary>
    public static IEnumerable<KeyValuePair<TResult, TValue>> SelectKeys<TKey, TValue, TResult>(
        this IEnumerable<KeyValuePair<TKey, TValue>> source, Func<TKey, TResult> selector)
    {
        ArgumentNullException.ThrowIfNull(selector);
        return source.SelectSome(pair => SomePair(selector(pair.Key), pair.Value));
    }

    /// <summary>Transforms each value and keeps its key. Lazy; does not buffer.</summary>
    public static IEnumerable<KeyValuePair<TKey, TResult>> SelectValues<TKey, TValue, TResult>(
        this IEnumerable<KeyValuePair<TKey, TValue>> source, Func<TValue, TResult> selector)
    {
        ArgumentNullException.ThrowIfNull(selector);
        return source.SelectSome(pair => SomePair(pair.Key, selector(pair.Value)));
    }

    /// <summary>Each pair with its key and value exchanged. Lazy; does not buffer.</summary>
    public static IEnumerable<KeyValuePair<TValue, TKey>> SwapPairs<TKey, TValue>(this IEnumerable<KeyValuePair<TKey, TValue>> source) =>
        source.SelectSome(static pair => SomePair(pair.Value, pair.Key));

    /// <summary>A pair for each element that <paramref name="selector"/> gives; none for null. Lazy; does not buffer.</summary>
    public static IEnumerable<KeyValuePair<TKey, TResult>> FlattenValues<TKey, TValue, TResult>(
        this IEnumerable<KeyValuePair<TKey, TValue>> source, Func<TValue, IEnumerable<TResult>?> selector)
    {
        ArgumentNullException.ThrowIfNull(selector);
        return LazyReader.Flatten(source.SelectSome(pair => Option.Some(WithKey(pair.Key, selector(pair.Value) ?? []))));

        static IEnumerable<KeyValuePair<TKey, TResult>> WithKey(TKey key, IEnumerable<TResult> values) =>
            LazyReader.Read(values, key, static (ref key, value) => SomePair(key, value));
    }

    // KeyValuePair is invariant, so an annotated collection would warn on either nullable or non-nullable values. These take both.
#nullable disable annotations
#pragma warning disable RS0041

    /// <summary>A pair for each element of each value; none for a null value. Lazy; does not buffer.</summary>
    public static IEnumerable<KeyValuePair<TKey, TValue>> FlattenValues<TKey, TValue>(
        this IEnumerable<KeyValuePair<TKey, IEnumerable<TValue>>> source) =>
        source.FlattenValues(static values => values);

    /// <inheritdoc cref="FlattenValues{TKey, TValue}(IEnumerable{KeyValuePair{TKey, IEnumerable{TValue}}})"/>
    public static IEnumerable<KeyValuePair<TKey, TValue>> FlattenValues<TKey, TValue>(
        this IEnumerable<KeyValuePair<TKey, IReadOnlyList<TValue>>> source) =>
        source.FlattenValues(static values => values);

    /// <inheritdoc cref="FlattenValues{TKey, TValue}(IEnumerable{KeyValuePair{TKey, IEnumerable{TValue}}})"/>
    public static IEnumerable<KeyValuePair<TKey, TValue>> FlattenValues<TKey, TValue>(
        this IEnumerable<KeyValuePair<TKey, List<TValue>>> source) =>
        source.FlattenValues(static values => values);

    /// <inheritdoc cref="FlattenValues{TKey, TValue}(IEnumerable{KeyValuePair{TKey, IEnumerable{TValue}}})"/>
    public static IEnumerable<KeyValuePair<TKey, TValue>> FlattenValues<TKey, TValue>(
        this IEnumerable<KeyValuePair<TKey, TValue[]>> source) =>
        source.FlattenValues(static values => values);

#pragma warning restore RS0041
#nullable restore annotations

    private static Option<KeyValuePair<TKey, TValue>> SomePair<TKey, TValue>(TKey key, TValue value) =>
        Option.Some(KeyValuePair.Create(key, value));
}
