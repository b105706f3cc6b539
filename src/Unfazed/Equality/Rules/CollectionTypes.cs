using System.Collections;
using System.Collections.Concurrent;
using System.Collections.Frozen;
using System.Collections.Immutable;
using System.Collections.ObjectModel;
using System.Runtime.CompilerServices;

namespace Unfazed;

/// <summary>
/// Recognises the framework's collections by type identity. No member or interface list is looked up, so trimming changes no answer.
/// </summary>
internal static class CollectionTypes
{
    private static readonly Type[] Lists =
    [
        typeof(List<>), typeof(IList<>), typeof(IReadOnlyList<>), typeof(LinkedList<>), typeof(Queue<>), typeof(Stack<>),
        typeof(Collection<>), typeof(ReadOnlyCollection<>), typeof(ObservableCollection<>), typeof(ReadOnlyObservableCollection<>),
        typeof(ArraySegment<>), typeof(ImmutableArray<>), typeof(ImmutableList<>), typeof(IImmutableList<>), typeof(ImmutableQueue<>),
        typeof(IImmutableQueue<>), typeof(ImmutableStack<>), typeof(IImmutableStack<>), typeof(ConcurrentQueue<>),
        typeof(ConcurrentStack<>), typeof(IList), typeof(ArrayList), typeof(BitArray),
    ];

    private static readonly Type[] Sets =
    [
        typeof(HashSet<>), typeof(ISet<>), typeof(IReadOnlySet<>), typeof(SortedSet<>), .. NewerCollections.Sets, typeof(FrozenSet<>),
        typeof(ImmutableHashSet<>), typeof(ImmutableSortedSet<>), typeof(IImmutableSet<>), typeof(ConcurrentBag<>),
    ];

    private static readonly Type[] Sequences =
        [typeof(IEnumerable<>), typeof(ICollection<>), typeof(IReadOnlyCollection<>), typeof(IEnumerable), typeof(ICollection)];

    private static readonly Type[] Dictionaries =
    [
        typeof(Dictionary<,>), typeof(IDictionary<,>), typeof(IReadOnlyDictionary<,>), typeof(SortedDictionary<,>), typeof(SortedList<,>),
        .. NewerCollections.Dictionaries, typeof(ReadOnlyDictionary<,>), typeof(FrozenDictionary<,>), typeof(ImmutableDictionary<,>),
        typeof(ImmutableSortedDictionary<,>), typeof(IImmutableDictionary<,>), typeof(ConcurrentDictionary<,>),
        typeof(IDictionary), typeof(Hashtable),
    ];

    private static readonly ConditionalWeakTable<Type, StrongBox<bool>> IsSetByType = [];

    public static Type Definition(Type type) => type.IsGenericType ? type.GetGenericTypeDefinition() : type;

    public static bool IsDictionary(Type type) => Dictionaries.Contains(Definition(type));

    /// <summary>Null unless the type is one of the framework's lists, sets or sequence interfaces.</summary>
    public static ItemOrder? OrderOf(Type type) =>
        Lists.Contains(Definition(type)) ? ItemOrder.Fixed
        : Sets.Contains(Definition(type)) ? ItemOrder.Any
        : Sequences.Contains(Definition(type)) ? ItemOrder.OfValue
        : null;

    /// <summary>The framework's collection that the type is or derives from.</summary>
    public static Type? KnownBase(Type? type) =>
        type is null || IsDictionary(type) || OrderOf(type) is not null ? type : KnownBase(type.BaseType);

    public static bool IsUnordered(IEnumerable value) => value is IDictionary
        || IsSetByType.GetValue(value.GetType(), type => new(KnownBase(type) is { } known && OrderOf(known) == ItemOrder.Any)).Value;

    /// <summary>Whether it is a <c>default</c> immutable array or array segment, which can tell so untyped only by throwing.</summary>
    public static bool WrapsNoArray(IEnumerable value)
    {
        Type definition = Definition(value.GetType());
        if (definition != typeof(ImmutableArray<>) && definition != typeof(ArraySegment<>))
        {
            return false;
        }

        try
        {
            _ = value.GetEnumerator();
            return false;
        }
        catch (InvalidOperationException)
        {
            return true;
        }
    }
}
