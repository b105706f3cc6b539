using System.Collections;
using System.Runtime.CompilerServices;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace Unfazed;

/// <summary>
/// Composes at run time the rule that the generator would write. Code cannot be instantiated for an item type found this way,
/// so items other than the common ones are handled as objects.
/// </summary>
internal sealed class RuleFinder
{
    private static readonly Type[] Tuples =
    [
        typeof(ValueTuple<>), typeof(ValueTuple<,>), typeof(ValueTuple<,,>), typeof(ValueTuple<,,,>), typeof(ValueTuple<,,,,>),
        typeof(ValueTuple<,,,,,>), typeof(ValueTuple<,,,,,,>), typeof(ValueTuple<,,,,,,,>), typeof(Tuple<>), typeof(Tuple<,>),
        typeof(Tuple<,,>), typeof(Tuple<,,,>), typeof(Tuple<,,,,>), typeof(Tuple<,,,,,>), typeof(Tuple<,,,,,,>), typeof(Tuple<,,,,,,,>),
    ];

    private static readonly IContentRule<object> Own = OwnRule<object>.Instance;

    private Type? _unreachable;

    public static IContentRule<T> Find<T>()
    {
        Type type = typeof(T);
        if (typeof(IEnumerable).IsAssignableFrom(type) && CollectionTypes.OrderOf(type) is null
            && typeof(IEquatable<T>).IsAssignableFrom(type))
        {
            return OwnRule<T>.Instance;
        }

        // A class between this one and the framework's collection might have an equality of its own.
        Type known = IsFrameworks(type.BaseType) ? CollectionTypes.KnownBase(type) ?? type : type;
        bool isUsersSubclass = known != type && !IsFrameworks(type);
        if (isUsersSubclass && ReflectedShapes.StateBesideItems(type) is { } state)
        {
            return new UnreachableRule<T>(
                $"{type} has {state} beside its items, and comparing the items alone would call different values equal. "
                + "Mark that type [ValueEquality], give the member a comparer, or cast it to its base type if only the items matter.");
        }

        var finder = new RuleFinder();
        IContentRule<object> rule = finder.Find(known);
        return finder._unreachable is { } culprit ? new UnreachableRule<T>(Explain(culprit))
            : rule == Own ? OwnRule<T>.Instance
            : ContentRules.Part<T, object>(value => value, isUsersSubclass ? new OwnTextRule<object>(rule) : rule);
    }

    private static bool IsFrameworks(Type? type) =>
        type?.Namespace is { } name && (name == "System" || name.StartsWith("System.", StringComparison.Ordinal));

    private static string Explain(Type type) =>
        $"{type} cannot be compared by content where its type is known only at run time. "
        + "Give the member a comparer, or read it as an array, a list, a set or a dictionary.";

    private static Type[] TupleParts(Type tuple) =>
        tuple.GenericTypeArguments is [.. var parts, Type rest] && parts.Length == 7
            ? [.. parts, .. TupleParts(rest)]
            : tuple.GenericTypeArguments;

    private static IEnumerable<KeyValuePair<object, object>> Entries(IEnumerable collection)
    {
        IDictionaryEnumerator entries = (collection as IDictionary ?? throw new NotSupportedException(Explain(collection.GetType())))
            .GetEnumerator();
        using (entries as IDisposable)
        {
            while (entries.MoveNext())
            {
                yield return new(entries.Key, entries.Value!);
            }
        }
    }

    // Content that is out of reach is no reason to refuse the holder, whose own Equals still serves.
    private static IContentRule<object> Held(string label, Type value)
    {
        var finder = new RuleFinder();
        IContentRule<object> rule = finder.Find(value);
        return rule == Own || finder._unreachable is not null
            ? Own
            : new HeldRule<object, object>(label, holder => Option.FromNullable(((IHolder)holder).Held), rule);
    }

    private IContentRule<object> Find(Type type)
    {
        Type definition = CollectionTypes.Definition(type);
        Type[] arguments = type.IsGenericType ? type.GenericTypeArguments : [typeof(object), typeof(object)];
        if (type.IsArray)
        {
            Type item = type.GetElementType()!;
            return type.IsSZArray ? Collection(item, ItemOrder.Fixed) : ItemType.Of(item).Grid(Find(item));
        }

        if (CollectionTypes.OrderOf(type) is { } order)
        {
            return Collection(arguments[0], order);
        }

        if (CollectionTypes.IsDictionary(type))
        {
            return ItemType.Unboxing<IEnumerable>(new DictionaryRule<object, object>(Find(arguments[0]), Find(arguments[1]), Entries));
        }

        if (definition == typeof(Memory<>) || definition == typeof(ReadOnlyMemory<>))
        {
            return ItemType.Of(arguments[0]).Memory(type) ?? Refuse(type);
        }

        if (definition == typeof(Nullable<>))
        {
            return Find(arguments[0]);
        }

        if (definition == typeof(KeyValuePair<,>))
        {
            return ContentRules.Part(ReflectedShapes.PairReader(type), ContentRules.Pair(Find(arguments[0]), Find(arguments[1])));
        }

        if (definition == typeof(Option<>) || definition == typeof(Result<>))
        {
            return Held(definition == typeof(Option<>) ? ContentRules.SomeLabel : ContentRules.SuccessLabel, arguments[0]);
        }

        if (type == typeof(object))
        {
            return ObjectRule.Instance;
        }

        if (type == typeof(JsonElement))
        {
            return ItemType.Unboxing(ContentRules.JsonElement());
        }

        if (typeof(JsonNode).IsAssignableFrom(type))
        {
            return ItemType.Unboxing(ContentRules.JsonNode());
        }

        if (Tuples.Contains(definition))
        {
            IContentRule<object>[] parts = [.. TupleParts(type).Select(Find)];
            return Array.TrueForAll(parts, part => part == Own) ? Own
                : new TupleRule<object>(
                    [.. parts.Select((part, i) => ContentRules.Part<object, object>(tuple => ((ITuple)tuple)[i], part))]);
        }

        // Nothing here can tell whether another enumerable type is a set, or has an Equals of its own.
        return type != typeof(string) && typeof(IEnumerable).IsAssignableFrom(type) ? Refuse(type) : Own;
    }

    private IContentRule<object> Collection(Type item, ItemOrder order) => ItemType.Of(item).Collection(Find(item), order);

    private IContentRule<object> Refuse(Type type)
    {
        _unreachable ??= type;
        return Own;
    }
}
