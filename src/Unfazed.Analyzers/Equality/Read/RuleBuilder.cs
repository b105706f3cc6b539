using Microsoft.CodeAnalysis;

namespace Unfazed.Analyzers;

/// <summary>Walks a type down to its leaves and composes the calls to ContentRules that compare it.</summary>
/// <param name="comparerFor">The code for the member's comparer, if it fits the given type.</param>
internal sealed class RuleBuilder(Func<ITypeSymbol, string?> comparerFor)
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

    public static RuleModel WithComparer(ITypeSymbol type, string comparer) => Call(type, $"Comparer<{Name(type)}>({comparer})");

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
        if (comparerFor(type) is { } comparer)
        {
            UsedComparer = true;
            CanRecurse |= !TypeFacts.IsLeaf(type);
            return WithComparer(type, comparer);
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
            _ when TypeFacts.TupleParts(type) is { } parts => Tuple(type, parts),
            _ when TypeFacts.IsEnumerable(type) && !TypeFacts.HasOwnEquality(type) => Collection(type, isUnordered),
            _ => Own(type),
        };
    }

    // The rules are declared where nullable annotations are off, so the names carry none.
    private static string Name(ITypeSymbol type) =>
        type.TypeKind == TypeKind.Dynamic ? "object" : type.ToDisplayString(SymbolDisplayFormat.FullyQualifiedFormat);

    private static RuleModel Call(ITypeSymbol type, string call) => new(Name(type), "global::Unfazed.ContentRules." + call);

    // A rule that is an argument of another starts a line of its own, one level deeper.
    private static string Nested(RuleModel rule) => ("\n" + rule.Expression).Replace("\n", "\n    ");

    private static string Code(ITypeSymbol type, RuleModel? rule) => Nested(rule ?? Call(type, $"Own<{Name(type)}>()"));

    private string Code(ITypeSymbol type) => Code(type, Build(type));

    private string KeyAndValue(string factory, INamedTypeSymbol pair) =>
        $"{factory}<{string.Join(", ", pair.TypeArguments.Select(Name))}>({string.Join(", ", pair.TypeArguments.Select(Code))})";

    private string Items(string factory, ITypeSymbol item, string order, bool isUnordered)
    {
        UsedUnordered |= isUnordered;
        return $"{factory}<{Name(item)}>({Code(item)}, global::Unfazed.ItemOrder.{(isUnordered ? "Any" : order)})";
    }

    private RuleModel? Tuple(ITypeSymbol type, IEnumerable<(string Path, ITypeSymbol Type)> parts)
    {
        var rules = parts.Select(part => (part.Path, part.Type, Rule: Build(part.Type))).ToList();
        IEnumerable<string> calls = rules.Select(part => Nested(
            Call(type, $"Part<{Name(type)}, {Name(part.Type)}>(tuple => tuple.{part.Path}, {Code(part.Type, part.Rule)})")));
        return rules.All(part => part.Rule is null) ? null : Call(type, $"Tuple<{Name(type)}>({string.Join(", ", calls)})");
    }

    private RuleModel? Collection(ITypeSymbol type, bool isUnordered)
    {
        IgnoredState ??= TypeFacts.StateBesideItems(type);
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

    private RuleModel? Own(ITypeSymbol type)
    {
        CanRecurse |= !TypeFacts.IsLeaf(type);
        return null;
    }

    private RuleModel? Refuse(string obstacle)
    {
        Obstacle ??= obstacle;
        return null;
    }
}
