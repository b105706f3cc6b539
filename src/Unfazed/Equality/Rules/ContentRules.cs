using System.Collections.Immutable;
using System.ComponentModel;
using System.Runtime.InteropServices;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace Unfazed;

/// <summary>For generated code: the rules that it composes. <see cref="Meta{T}"/> composes the same ones, so the two agree.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class ContentRules
{
    internal const string SomeLabel = "Some";
    internal const string SuccessLabel = "Success";

    /// <summary>The rule for a type known only at run time. The argument serves type inference alone.</summary>
    public static IContentRule<T> For<T>(T? example = default) => Found<T>.Rule;

    /// <summary>The type's own <c>Equals</c>, <c>GetHashCode</c> and <c>ToString</c>, except for JSON in an <c>object</c>.</summary>
    public static IContentRule<T> Own<T>() =>
        typeof(T) == typeof(object) ? (IContentRule<T>)(object)ObjectRule.Instance : OwnRule<T>.Instance;

    /// <summary>Equality by a comparer, which is never given null.</summary>
    public static IContentRule<T> Comparer<T>(IEqualityComparer<T> comparer) =>
        new ComparerRule<T>(comparer ?? throw new ArgumentNullException(nameof(comparer)), For<T>());

    /// <summary>A collection, by its items.</summary>
    public static IContentRule<IEnumerable<TItem>> Collection<TItem>(IContentRule<TItem> item, ItemOrder order) =>
        new CollectionRule<TItem>(new(item), order, Enumerable.Cast<TItem>);

    /// <summary>An immutable array, by its items. <c>default</c> is like null.</summary>
    public static IContentRule<ImmutableArray<TItem>> ImmutableArray<TItem>(IContentRule<TItem> item, ItemOrder order) =>
        Part<ImmutableArray<TItem>, TItem[]>(ImmutableCollectionsMarshal.AsArray, Collection(item, order));

    /// <summary>A region of memory, by its items.</summary>
    public static IContentRule<ReadOnlyMemory<TItem>> ReadOnlyMemory<TItem>(IContentRule<TItem> item, ItemOrder order) =>
        new MemoryRule<TItem>(new(item), order != ItemOrder.Any);

    /// <inheritdoc cref="ReadOnlyMemory"/>
    public static IContentRule<Memory<TItem>> Memory<TItem>(IContentRule<TItem> item, ItemOrder order) =>
        Part<Memory<TItem>, ReadOnlyMemory<TItem>>(memory => memory, ReadOnlyMemory(item, order));

    /// <summary>A multi-dimensional array, by its bounds and items.</summary>
    public static IContentRule<Array> Grid<TItem>(IContentRule<TItem> item) => new GridRule<TItem>(new(item));

    /// <summary>A dictionary, by its entries in any order.</summary>
    public static IContentRule<IEnumerable<KeyValuePair<TKey, TValue>>> Dictionary<TKey, TValue>(
        IContentRule<TKey> key, IContentRule<TValue> value)
        where TKey : notnull => new DictionaryRule<TKey, TValue>(key, value, Enumerable.Cast<KeyValuePair<TKey, TValue>>);

    /// <summary>A lookup, by its keys in any order, each with its items in order.</summary>
    public static IContentRule<ILookup<TKey, TItem>> Lookup<TKey, TItem>(IContentRule<TKey> key, IContentRule<TItem> item)
        where TKey : notnull => new DictionaryRule<TKey, IEnumerable<TItem>>(
        key, Collection(item, ItemOrder.Fixed), lookup => lookup.Cast<IGrouping<TKey, TItem>>().Select(AsEntry));

    /// <summary>A group, by its key and its items in order.</summary>
    public static IContentRule<IGrouping<TKey, TItem>> Grouping<TKey, TItem>(IContentRule<TKey> key, IContentRule<TItem> item) =>
        Part<IGrouping<TKey, TItem>, KeyValuePair<TKey, IEnumerable<TItem>>>(
            AsEntry, new PairRule<TKey, IEnumerable<TItem>>(key, Collection(item, ItemOrder.Fixed), isEntry: true));

    /// <summary>A collection that has a <c>ToString</c> of its own.</summary>
    public static IContentRule<T> WithOwnText<T>(IContentRule<T> items) =>
        new OwnTextRule<T>(items ?? throw new ArgumentNullException(nameof(items)));

    /// <summary>An option, by its value.</summary>
    public static IContentRule<Option<T>> Option<T>(IContentRule<T> rule) => Held<Option<T>, T>(SomeLabel, option => option, rule);

    /// <summary>A result, by its value or else by the identity of its exception.</summary>
    public static IContentRule<Result<T>> Result<T>(IContentRule<T> rule) =>
        Held<Result<T>, T>(SuccessLabel, result => result.ToOption(), rule);

    /// <summary>JSON, by what it says.</summary>
    public static IContentRule<JsonElement> JsonElement() => JsonElementRule.Instance;

    /// <inheritdoc cref="JsonElement()"/>
    public static IContentRule<JsonNode> JsonNode() => JsonNodeRule.Instance;

    /// <summary>A pair outside a dictionary.</summary>
    public static IContentRule<KeyValuePair<TKey, TValue>> Pair<TKey, TValue>(IContentRule<TKey> key, IContentRule<TValue> value) =>
        new PairRule<TKey, TValue>(key, value, isEntry: false);

    /// <summary>A nullable value type, by its value.</summary>
    public static IContentRule<T?> Nullable<T>(IContentRule<T> rule)
        where T : struct => Part<T?, T>(value => value.GetValueOrDefault(), rule);

    /// <summary>A tuple, by its parts.</summary>
    public static IContentRule<T> Tuple<T>(params ReadOnlySpan<IContentRule<T>> parts) => new TupleRule<T>([.. parts]);

    /// <summary>A value, by what <paramref name="read"/> takes from it.</summary>
    public static IContentRule<T> Part<T, TPart>(Func<T, TPart?> read, IContentRule<TPart> rule) =>
        new PartRule<T, TPart>(
            read ?? throw new ArgumentNullException(nameof(read)), rule ?? throw new ArgumentNullException(nameof(rule)));

    // A holder's own Equals never calls different values equal, so it serves where the content is out of reach.
    private static IContentRule<THolder> Held<THolder, T>(string label, Func<THolder, Option<T>> read, IContentRule<T> rule)
    {
        ArgumentNullException.ThrowIfNull(rule);
        return rule is UnreachableRule<T> ? Own<THolder>() : new HeldRule<THolder, T>(label, read, rule);
    }

    private static KeyValuePair<TKey, IEnumerable<TItem>> AsEntry<TKey, TItem>(IGrouping<TKey, TItem> group) => new(group.Key, group);

    private static class Found<T>
    {
        public static readonly IContentRule<T> Rule = RuleFinder.Find<T>();
    }
}
