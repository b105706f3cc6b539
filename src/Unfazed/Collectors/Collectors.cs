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

    /// <summary>The item if there is exactly one, otherwise None. It is done at the second.</summary>
    public Collector<T, Option<T>> OnlyOrNone() => Take(2).Then(static items => items is [var only] ? Option.Some(only) : default);

    /// <summary>The first <paramref name="count"/> items, or all if there are fewer. It is done when it has that many.</summary>
    /// <exception cref="ArgumentOutOfRangeException"><paramref name="count"/> is negative.</exception>
    public Collector<T, List<T>> Take(int count)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(count);
        return new TakeCollector<T>(count);
    }

    /// <summary>The last <paramref name="count"/> items in source order, or all if there are fewer. Keeps only that many.</summary>
    /// <exception cref="ArgumentOutOfRangeException"><paramref name="count"/> is negative.</exception>
    public Collector<T, List<T>> TakeLast(int count)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(count);
        return count == 0 ? Take(0) : Fold(static item => item, static () => new Queue<T>(), Slide).Then(static last => last.ToList());

        Queue<T> Slide(Queue<T> last, T next)
        {
            if (last.Count == count)
            {
                last.Dequeue();
            }

            last.Enqueue(next);
            return last;
        }
    }

    /// <summary>Folds the items from the left, starting with the first.</summary>
    public Collector<T, Option<T>> Reduce(Func<T, T, T> fold)
    {
        ArgumentNullException.ThrowIfNull(fold);
        return Reduce(static item => item, fold);
    }

    /// <summary>Folds the items from the left, starting with the first, until <paramref name="isDone"/> accepts the value.</summary>
    /// <remarks>If the items end first, the result is the value so far.</remarks>
    public Collector<T, Option<T>> ReduceUntil(Func<T, T, T> fold, Func<T, bool> isDone)
    {
        ArgumentNullException.ThrowIfNull(fold);
        ArgumentNullException.ThrowIfNull(isDone);
        return Until(Option.None<T>, (state, next) => FoldIn(state, next, fold), state => state.Where(isDone).IsSome);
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

    /// <summary>A collector of your own that can stop early. A PLINQ run adds the items in order, so it needs no merge.</summary>
    /// <param name="start">Makes a fresh, empty state for each run and group.</param>
    /// <param name="add">Returns the state with one more item. It may change and return the state that it was given.</param>
    /// <param name="isDone">Whether to take no more items. It is asked about the first state, and after each item.</param>
    /// <param name="finish">Makes the result of the last state, done or not.</param>
    public Collector<T, TResult> CreateUntil<TState, TResult>(
        Func<TState> start, Func<TState, T, TState> add, Func<TState, bool> isDone, Func<TState, TResult> finish)
    {
        ArgumentNullException.ThrowIfNull(start);
        ArgumentNullException.ThrowIfNull(add);
        ArgumentNullException.ThrowIfNull(isDone);
        return Until(start, add, isDone).Then(finish);
    }

    private static FoldCollector<T, T, UntilFold<T, TState>, TState> Until<TState>(
        Func<TState> start, Func<TState, T, TState> add, Func<TState, bool> isDone) =>
        new(static item => item, () => new(start(), add, isDone));

    private static FoldCollector<T, TValue, LambdaFold<TValue, TState>, TState> Fold<TValue, TState>(
        Func<T, TValue> selector, Func<TState> start, Func<TState, TValue, TState> add) => new(selector, () => new(start(), add));

    private static FoldCollector<T, TValue, LambdaFold<TValue, Option<TValue>>, Option<TValue>> Reduce<TValue>(
        Func<T, TValue> selector, Func<TValue, TValue, TValue> fold) =>
        Fold(selector, Option.None<TValue>, (state, next) => FoldIn(state, next, fold));

    private static Option<TValue> FoldIn<TValue>(Option<TValue> state, TValue next, Func<TValue, TValue, TValue> fold) =>
        Option.Some(state.TryGetValue(out var sofar) ? fold(sofar, next) : next);

    private static FoldCollector<T, T, LambdaFold<T, TCollection>, TCollection> Fill<TCollection>(Func<TCollection> start)
        where TCollection : ICollection<T> =>
        Fold(static item => item, start, static (items, next) =>
        {
            items.Add(next);
            return items;
        });
}
