using System.Runtime.CompilerServices;

namespace Unfazed;

public static partial class Sequence
{
    /// <summary>The first element that matches, even if it is null. Eager; stops reading at the match.</summary>
    public static Option<T> FirstOrNone<T>(this IEnumerable<T> source, Func<T, bool>? predicate = null) =>
        Read(source, (Found: Option.None<T>(), Predicate: predicate), static (ref run, item) =>
        {
            run.Found = IfMatches(item, run.Predicate);
            return !run.Found.IsSome;
        }).Found;

    /// <summary>The last element that matches, even if it is null. Eager; does not buffer. A list is read from its end.</summary>
    public static Option<T> LastOrNone<T>(this IEnumerable<T> source, Func<T, bool>? predicate = null) => source switch
    {
        IList<T> list => FromEnd(list, list.Count, static (list, index) => list[index], predicate),
        IReadOnlyList<T> list => FromEnd(list, list.Count, static (list, index) => list[index], predicate),
        _ => Read(source, (Found: Option.None<T>(), Predicate: predicate), static (ref run, item) =>
        {
            run.Found = IfMatches(item, run.Predicate) is { IsSome: true } match ? match : run.Found;
            return true;
        }).Found,
    };

    /// <summary>The element if there is exactly one, otherwise None. Eager; reads at most two.</summary>
    public static Option<T> OnlyOrNone<T>(this IEnumerable<T> source) => Read(source, Option.None<T>(), static (ref only, item) =>
    {
        only = only.IsSome ? default : Option.Some(item);
        return only.IsSome;
    });

    /// <summary>The first element if all the others equal it, otherwise None. Eager; stops reading at the first that differs.</summary>
    public static Option<T> CommonOrNone<T>(this IEnumerable<T> source, IEqualityComparer<T>? comparer = null) =>
        Read(source, (Common: Option.None<T>(), Comparer: comparer ?? EqualityComparer<T>.Default), static (ref run, item) =>
        {
            run.Common = !run.Common.TryGetValue(out var first) ? Option.Some(item)
                : run.Comparer.Equals(first, item) ? run.Common
                : default;
            return run.Common.IsSome;
        }).Common;

    /// <summary>Folds from the left, starting with the first element; None if there is none. Eager; does not buffer.</summary>
    public static Option<T> AggregateOrNone<T>(this IEnumerable<T> source, Func<T, T, T> fold)
    {
        ArgumentNullException.ThrowIfNull(fold);
        return Read(source, (Total: Option.None<T>(), Fold: fold), static (ref run, item) =>
        {
            run.Total = Option.Some(run.Total.TryGetValue(out var total) ? run.Fold(total, item) : item);
            return true;
        }).Total;
    }

    /// <summary>The value of <paramref name="key"/>, even if it is null; None if the key is absent. One lookup.</summary>
    [OverloadResolutionPriority(1)] // Most dictionaries implement both interfaces.
    public static Option<TValue> GetOrNone<TKey, TValue>(this IReadOnlyDictionary<TKey, TValue> source, TKey key)
    {
        ArgumentNullException.ThrowIfNull(source);
        return source.TryGetValue(key, out var value) ? Option.Some(value) : default;
    }

    /// <inheritdoc cref="GetOrNone{TKey, TValue}(IReadOnlyDictionary{TKey, TValue}, TKey)"/>
    public static Option<TValue> GetOrNone<TKey, TValue>(this IDictionary<TKey, TValue> source, TKey key)
    {
        ArgumentNullException.ThrowIfNull(source);
        return source.TryGetValue(key, out var value) ? Option.Some(value) : default;
    }

    private static Option<T> IfMatches<T>(T item, Func<T, bool>? predicate) =>
        predicate is null || predicate(item) ? Option.Some(item) : default;

    private static Option<T> FromEnd<TList, T>(TList list, int count, Func<TList, int, T> elementAt, Func<T, bool>? predicate)
    {
        Option<T> found = default;
        for (int index = count - 1; index >= 0 && !found.IsSome; index--)
        {
            found = IfMatches(elementAt(list, index), predicate);
        }

        return found;
    }
}
