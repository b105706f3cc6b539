using System.Diagnostics.CodeAnalysis;
using System.Text;

namespace Unfazed;

/// <summary>Builds collectors over <typeparamref name="T"/>. No item gives an empty collection, zero or None. Thread-safe.</summary>
[SuppressMessage("Performance", "CA1822", Justification = "The members are called on an instance so that C# can infer T.")]
public sealed partial class Collectors<T>
{
    private Collectors()
    {
    }

    internal static Collectors<T> Instance { get; } = new();

    /// <summary>The items in order.</summary>
    public Collector<T, List<T>> ToList() => Fill<List<T>>(static () => []);

    /// <inheritdoc cref="ToList"/>
    public Collector<T, T[]> ToArray() => ToList().Then(static list => list.ToArray());

    /// <summary>The distinct items.</summary>
    public Collector<T, HashSet<T>> ToHashSet(IEqualityComparer<T>? comparer = null) => Fill(() => new HashSet<T>(comparer));

    /// <summary>An entry for each item. <paramref name="merge"/> gets the earlier and the later value of a repeated key.</summary>
    /// <remarks>A run throws <see cref="InvalidOperationException"/> for a null key, and for a repeated one with no merge.</remarks>
    public Collector<T, Dictionary<TKey, TValue>> ToDictionary<TKey, TValue>(
        Func<T, TKey> key, Func<T, TValue> value, Func<TValue, TValue, TValue>? merge = null, IEqualityComparer<TKey>? comparer = null)
        where TKey : notnull
    {
        ArgumentNullException.ThrowIfNull(key);
        ArgumentNullException.ThrowIfNull(value);
        return Fold(
            item => (Key: key(item) ?? throw KeyErrors.Null(nameof(ToDictionary)), Value: value(item)),
            () => new Dictionary<TKey, TValue>(comparer),
            (entries, next) =>
            {
                if (!entries.TryAdd(next.Key, next.Value))
                {
                    entries[next.Key] = merge is null ? throw KeyErrors.Duplicate(next.Key) : merge(entries[next.Key], next.Value);
                }

                return entries;
            });
    }

    /// <summary>The items' text with <paramref name="separator"/> between. A null item is empty, as in <c>string.Join</c>.</summary>
    public Collector<T, string> Join(string separator)
    {
        ArgumentNullException.ThrowIfNull(separator);
        return Fold<string?, StringBuilder?>(
                static item => item?.ToString(), static () => null, (text, next) => (text?.Append(separator) ?? new()).Append(next))
            .Then(static text => text?.ToString() ?? "");
    }

    /// <summary>The first item. It is then done, and a run stops reading when all its collectors are.</summary>
    public Collector<T, Option<T>> First() => new FirstCollector<T>();

    /// <summary>The last item.</summary>
    public Collector<T, Option<T>> Last() => Reduce(static (_, later) => later);

    /// <summary>Folds the items from the left, starting with the first.</summary>
    public Collector<T, Option<T>> Reduce(Func<T, T, T> fold)
    {
        ArgumentNullException.ThrowIfNull(fold);
        return Reduce(static item => item, fold);
    }

    /// <summary>A collector of your own.</summary>
    /// <param name="start">Makes a fresh, empty state for each run, group and parallel slice.</param>
    /// <param name="add">Returns the state with one more item. It may change and return the state that it was given.</param>
    /// <param name="merge">Joins the states of earlier and later items. Only a PLINQ run calls it.</param>
    /// <param name="finish">Makes the result of the last state.</param>
    public Collector<T, TResult> Create<TState, TResult>(
        Func<TState> start, Func<TState, T, TState> add, Func<TState, TState, TState> merge, Func<TState, TResult> finish)
    {
        ArgumentNullException.ThrowIfNull(start);
        ArgumentNullException.ThrowIfNull(add);
        ArgumentNullException.ThrowIfNull(merge);
        return new CustomCollector<T, TState>(start, add, merge).Then(finish);
    }

    private static FoldCollector<T, TValue, LambdaFold<TValue, TState>, TState> Fold<TValue, TState>(
        Func<T, TValue> selector, Func<TState> start, Func<TState, TValue, TState> add) => new(selector, () => new(start(), add));

    private static FoldCollector<T, TValue, LambdaFold<TValue, Option<TValue>>, Option<TValue>> Reduce<TValue>(
        Func<T, TValue> selector, Func<TValue, TValue, TValue> fold) =>
        Fold(selector, Option.None<TValue>, (state, next) => Option.Some(state.TryGetValue(out var sofar) ? fold(sofar, next) : next));

    private static FoldCollector<T, T, LambdaFold<T, TCollection>, TCollection> Fill<TCollection>(Func<TCollection> start)
        where TCollection : ICollection<T> =>
        Fold(static item => item, start, static (items, next) =>
        {
            items.Add(next);
            return items;
        });
}
