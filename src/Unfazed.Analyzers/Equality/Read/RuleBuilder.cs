using Microsoft.CodeAnalysis;

namespace Unfazed.Analyzers;

/// <summary>Walks a type down to its leaves and composes the calls to ContentRules that compare it.</summary>
/// <param name="names">Names the types.</param>
/// <param name="comparer">Gives the code for the member's comparer, if that fits the given type. Null where there is none.</param>
internal sealed class RuleBuilder(TypeNames names, Func<ITypeSymbol, string?>? comparer)
{
    // Only a type that contains itself, as in class Tree : List<Tree>, nests this many collections of the user's own.
    private const int MaxUserCollections = 8;

    private int _userCollections;

    public List<ISymbol> Types { get; } = [];

    public bool CanRecurse { get; private set; }

    public bool UsedComparer { get; private set; }

    public bool UsedUnordered { get; private set; }

    /// <summary>Why the type cannot be compared.</summary>
    public string? Obstacle { get; private set; }

    public ISymbol? IgnoredState { get; private set; }

    public ITypeSymbol? ComparedByIdentity { get; private set; }

    public RuleModel WithComparer(ITypeSymbol type, string code) => Call(type, $"Comparer<{Name(type)}>({code})");

    /// <summary>Null for a type that is left to its own Equals.</summary>
    public RuleModel? Build(ITypeSymbol type, bool isUnordered = false)
    {
        bool holdsPointer = type.Constituents().Any(part => part.TypeKind is TypeKind.Pointer or TypeKind.FunctionPointer);
        Obstacle ??= holdsPointer ? "it holds a pointer or a fixed buffer"
            : type.IsRefLikeType || type is ITypeParameterSymbol { AllowsRefLikeType: true } ? "it holds a ref struct"
            : null;
        if (Obstacle is not null)
        {
            return null;
        }

        Types.Add(type);
        if (comparer?.Invoke(type) is { } code)
        {
            UsedComparer = true;
            CanRecurse |= !TypeFacts.IsLeaf(type);
            return WithComparer(type, code);
        }

        return (type, type.Id()) switch
        {
            _ when TypeFacts.IsInlineArray(type) => Refuse("it holds an inline array"),
            (ITypeParameterSymbol, _) => AtRunTime(type),
            (IArrayTypeSymbol { IsSZArray: false } grid, _) => Call(type, $"Grid<{Name(grid.ElementType)}>({Code(grid.ElementType)})"),
            (IArrayTypeSymbol array, _) => Call(type, Items("Collection", array.ElementType, "Fixed", isUnordered)),
            (INamedTypeSymbol named, "System.Nullable`1") =>
                Build(named.TypeArguments[0], isUnordered) is { } inner ? Call(type, $"Nullable<{inner.Type}>({Nested(inner)})") : null,
            (INamedTypeSymbol named, "System.Memory`1" or "System.ReadOnlyMemory`1" or "System.Collections.Immutable.ImmutableArray`1") =>
                Call(type, Items(named.Name, named.TypeArguments[0], "Fixed", isUnordered)),
            (INamedTypeSymbol pair, "System.Collections.Generic.KeyValuePair`2") => Call(type, KeyAndValue("Pair", pair)),
            (INamedTypeSymbol group, "System.Linq.IGrouping`2") when !isUnordered => Call(type, KeyAndValue("Grouping", group)),
            (INamedTypeSymbol lookup, "System.Linq.ILookup`2" or "System.Linq.Lookup`2") => Lookup(lookup, isUnordered),
            (INamedTypeSymbol holder, "Unfazed.Option`1" or "Unfazed.Result`1") => Held(holder, isUnordered),
            (_, "System.Text.Json.JsonElement") => Call(type, "JsonElement()"),
            ({ SpecialType: SpecialType.System_Object } or IDynamicTypeSymbol, _) => AnyObject(type),

            // An attribute reaches the items of a JsonObject or JsonArray, as it does those of any collection.
            _ when TypeFacts.IsJsonNode(type) && !(TypeFacts.IsEnumerable(type) && (isUnordered || comparer is not null)) =>
                Call(type, "JsonNode()"),
            _ when TypeFacts.TupleParts(type) is { } parts => Tuple(type, parts),
            _ when TypeFacts.IsEnumerable(type) && !TypeFacts.HasOwnEquality(type) => KeepingOwnText(type, Collection(type, isUnordered)),
            _ => Own(type),
        };
    }

    // A rule that is an argument of another starts a line of its own, one level deeper.
    private static string Nested(RuleModel rule) => ("\n" + rule.Expression).Replace("\n", "\n    ");

    // The rules are declared where nullable annotations are off, so the names carry none.
    private string Name(ITypeSymbol type) => type.TypeKind == TypeKind.Dynamic ? "object" : names.WithoutAnnotations(type);

    private RuleModel Call(ITypeSymbol type, string call) => new(Name(type), $"{names.Library}.ContentRules.{call}");

    private string Code(ITypeSymbol type, RuleModel? rule) => Nested(rule ?? Call(type, $"Own<{Name(type)}>()"));

    private string Code(ITypeSymbol type) => Code(type, Build(type));

    private string KeyAndValue(string factory, INamedTypeSymbol pair) =>
        $"{factory}<{string.Join(", ", pair.TypeArguments.Select(Name))}>({string.Join(", ", pair.TypeArguments.Select(Code))})";

    private string Items(string factory, ITypeSymbol item, string order, bool isUnordered)
    {
        UsedUnordered |= isUnordered;
        return $"{factory}<{Name(item)}>({Code(item)}, {names.Library}.ItemOrder.{(isUnordered ? "Any" : order)})";
    }

    private RuleModel? Tuple(ITypeSymbol type, IEnumerable<(string Path, ITypeSymbol Type)> parts)
    {
        var rules = parts.Select(part => (part.Path, part.Type, Rule: Build(part.Type))).ToList();
        IEnumerable<string> calls = rules.Select(part => Nested(
            Call(type, $"Part<{Name(type)}, {Name(part.Type)}>(tuple => tuple.{part.Path}, {Code(part.Type, part.Rule)})")));

        // An array, since C# 12 cannot spread arguments into a span.
        return rules.All(part => part.Rule is null)
            ? null
            : Call(type, $"Tuple<{Name(type)}>(new {names.Library}.IContentRule<{Name(type)}>[] {{{string.Join(", ", calls)} }})");
    }

    private RuleModel Lookup(INamedTypeSymbol lookup, bool isUnordered)
    {
        UsedUnordered |= isUnordered;
        return Call(lookup, KeyAndValue("Lookup", lookup));
    }

    // A holder's own Equals never calls different values equal, so it serves where the content cannot be compared whole.
    private RuleModel? Held(INamedTypeSymbol holder, bool isUnordered)
    {
        var inner = new RuleBuilder(names, comparer) { _userCollections = _userCollections };
        RuleModel? rule = inner.Build(holder.TypeArguments[0], isUnordered);
        if (inner.Obstacle is not null || inner.IgnoredState is not null)
        {
            ComparedByIdentity ??= holder.TypeArguments[0];
            return Own(holder);
        }

        Types.AddRange(inner.Types);
        CanRecurse |= inner.CanRecurse;
        UsedComparer |= inner.UsedComparer;
        UsedUnordered |= inner.UsedUnordered;
        ComparedByIdentity ??= inner.ComparedByIdentity;
        return rule is null ? null : Call(holder, $"{holder.Name}<{rule.Type}>({Nested(rule)})");
    }

    private RuleModel? KeepingOwnText(ITypeSymbol type, RuleModel? items) =>
        items is not null && TypeFacts.HasOwnText(type) ? Call(type, $"WithOwnText<{Name(type)}>({Nested(items)})") : items;

    private RuleModel? Collection(ITypeSymbol type, bool isUnordered)
    {
        IgnoredState ??= TypeFacts.IsJsonNode(type) ? null : TypeFacts.StateBesideItems(type);
        if (TypeFacts.ItemOf(type) is not { } item)
        {
            return TypeFacts.IsUntypedCollection(type) ? AtRunTime(type) : Refuse($"'{type.Name}' is a collection without one item type");
        }

        int weight = TypeFacts.IsFrameworkCollection(type) ? 0 : 1;
        if ((_userCollections += weight) > MaxUserCollections)
        {
            return Refuse($"'{type.Name}' is a collection of itself without [ValueEquality]");
        }

        bool isDictionary = TypeFacts.IsDictionary(type) && item.Id() == "System.Collections.Generic.KeyValuePair`2";
        UsedUnordered |= isUnordered;
        RuleModel rule = Call(type, isDictionary
            ? KeyAndValue("Dictionary", (INamedTypeSymbol)item)
            : Items("Collection", item, TypeFacts.OrderOf(type), isUnordered));
        _userCollections -= weight;
        return type.IsValueType
            ? Call(
                type, $"Part<{Name(type)}, global::System.Collections.Generic.IEnumerable<{Name(item)}>>(items => items, {Nested(rule)})")
            : rule;
    }

    private RuleModel AtRunTime(ITypeSymbol type)
    {
        CanRecurse |= !type.IsUnmanagedType;
        return Call(type, $"For<{Name(type)}>()");
    }

    // It may hold JSON, which its own Equals compares by identity.
    private RuleModel AnyObject(ITypeSymbol type)
    {
        CanRecurse = true;
        return Call(type, "Own<object>()");
    }

    private RuleModel? Own(ITypeSymbol type)
    {
        CanRecurse |= !TypeFacts.IsLeaf(type);
        ComparedByIdentity ??= TypeFacts.HasOnlyIdentity(type) ? type : null;
        return null;
    }

    private RuleModel? Refuse(string obstacle)
    {
        Obstacle ??= obstacle;
        return null;
    }
}
