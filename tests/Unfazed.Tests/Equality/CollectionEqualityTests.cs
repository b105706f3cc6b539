using System.Collections.Frozen;
using System.Collections.Immutable;
using System.Globalization;

namespace Unfazed.Tests;

public partial class CollectionEqualityTests
{
    private static readonly StringComparer AnyCase = StringComparer.OrdinalIgnoreCase;

    [Fact]
    public void A_sets_own_comparer_and_order_play_no_part() => EqualityContract.Partitions<Shapes>(
        [new() { Set = ["a", "b"] }, new() { Set = ["b", "a"] }, new() { Set = new(["b", "a"], AnyCase) }],
        [new() { Set = ["A", "b"] }, new() { Set = new(["A", "b"], AnyCase) }],
        [new() { Set = ["a", "A"] }],
        [new() { Set = new(["a", new string('a', 1)], ReferenceEqualityComparer.Instance) }],
        [new() { Set = [] }],
        [new()]);

    [Fact]
    public void A_dictionarys_own_comparer_and_order_play_no_part() => EqualityContract.Partitions<Shapes>(
        [new() { Map = new() { ["a"] = 1, ["b"] = 2 } }, new() { Map = new(AnyCase) { ["b"] = 2, ["a"] = 1 } }],
        [new() { Map = new(AnyCase) { ["A"] = 1, ["b"] = 2 } }],
        [new() { Map = new() { ["a"] = 2, ["b"] = 1 } }],
        [new() { Map = new() { ["a"] = 1 } }]);

    [Fact]
    public void Nan_equals_nan_and_zero_has_no_sign() => EqualityContract.Partitions<Shapes>(
        [new() { Number = double.NaN, Reals = [0.0, double.NaN] }, new() { Number = -double.NaN, Reals = [-0.0, -double.NaN] }],
        [new() { Number = 0.0 }, new() { Number = -0.0 }]);

    [Fact]
    public void Default_null_and_empty_all_differ() => EqualityContract.Partitions<Shapes>(
        [new(), new()],
        [new() { Immutable = [] }],
        [new() { Bytes = [] }],
        [new() { MaybeImmutable = default(ImmutableArray<DayOfWeek>) }],
        [new() { MaybeImmutable = [] }]);

    [Fact]
    public void Behind_a_sequence_interface_a_set_stays_a_set() => EqualityContract.Partitions<Shapes>(
        [new() { Sequence = [1, 2] }, new() { Sequence = new LinkedList<int>([1, 2]) }, new() { Sequence = Enumerable.Range(1, 2) }],
        [new() { Sequence = [2, 1] }],
        [new() { Sequence = new HashSet<int> { 1, 2 } }, new() { Sequence = new HashSet<int> { 2, 1 } }],
        [new() { Sequence = Enumerable.Range(0, 99).Where(_ => true) }, new() { Sequence = [.. Enumerable.Range(0, 99)] }]);

    [Fact]
    public void A_grids_shape_counts() => EqualityContract.Partitions<Shapes>(
        [new() { Grid = new double[2, 3] }, new() { Grid = new double[2, 3] }],
        [new() { Grid = new double[3, 2] }],
        [new() { Grid = (double[,])Array.CreateInstance(typeof(double), [2, 3], [1, 1]) }]);

    [Fact]
    public void Unordered_matches_a_sorted_comparison()
    {
        var random = new Random(6);
        int[][] lists = [.. Enumerable.Range(0, 80).Select(_ => random.GetItems([0, 1, 2], random.Next(3, 6)))];

        Assert.All(
            lists, x => Assert.Equal(lists.Select(y => x.Order().SequenceEqual(y.Order())), lists.Select(y => new Bag(x) == new Bag(y))));
        EqualityContract.Holds([.. lists.Select(list => new Bag(list))], (x, y) => x == y, (x, y) => x != y);
    }

    [Fact]
    public void Collections_print_by_content_in_any_culture()
    {
        var culture = (CultureInfo)CultureInfo.InvariantCulture.Clone();
        culture.NumberFormat.NumberDecimalSeparator = ",";
        var shapes = new Shapes
        {
            Map = new() { ["a"] = 1.5 },
            Jagged = [[1], null, []],
            Grid = new double[,] { { 1, 2 }, { 3, 4 } },
            Tuple = (1, [2]),
        };
        Meta<Shapes> meta = Meta.For<Shapes>().With(s => s.Map).With(s => s.Jagged).With(s => s.Grid).With(s => s.Tuple)
            .With(s => s.Immutable);
        (CultureInfo.CurrentCulture, culture) = (culture, CultureInfo.CurrentCulture);
        string text = meta.ToString(shapes);
        CultureInfo.CurrentCulture = culture;

        Assert.Equal(
            "Shapes { Map = [a: 1.5], Jagged = [[1], null, []], Grid = [[1, 2], [3, 4]], Tuple = (1, [2]), Immutable = null }", text);
    }

    [Fact]
    public void Text_shows_thirty_two_items_even_of_an_endless_sequence()
    {
        string shown = string.Join(", ", Enumerable.Range(0, 32));

        Assert.Contains($"Sequence = [{shown}],", new Shapes { Sequence = Enumerable.Range(0, 32) }.ToString());
        Assert.Contains($"Sequence = [{shown}, ...],", new Shapes { Sequence = Enumerable.InfiniteSequence(0, 1) }.ToString());
    }

    [Fact]
    public void Generated_equals_and_hash_allocate_nothing()
    {
        static Lean Make() => new(
            1, 1.5, "a", Guid.Empty, [1, 2], [3, 4], [["a"]], [DayOfWeek.Monday], ["a", "b"],
            new(["a", "b"], AnyCase), new() { ["a"] = [1] },
            new Dictionary<string, int>(AnyCase) { ["a"] = 1 }, FrozenSet.Create(1, 2), new int[1, 1], (1, [2]), [1, 2]);
        (Lean x, Lean y) = (Make(), Make() with { Loose = new(["b", "a"], AnyCase) });

        Assert.Equal(0, Allocation.Of(() => Assert.True(x.Equals(y) && x.GetHashCode() == y.GetHashCode())));
    }

    [ValueEquality]
    private readonly partial record struct Bag([Unordered] int[] Items);

    [ValueEquality]
    private sealed partial record Lean(
        int Id, double? Weight, string Name, Guid Key, int[] Array, List<int> List, List<string[]> Nested, ImmutableArray<DayOfWeek> Days,
        HashSet<string> Set, HashSet<string> Loose, Dictionary<string, List<int>> Map, IReadOnlyDictionary<string, int> LooseMap,
        FrozenSet<int> Frozen, int[,] Grid, (int, int[])? Tuple, IReadOnlyList<int> View);
}
